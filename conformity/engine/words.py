"""The words that stand in a result's place, in English, Serbian, Bosnian and Polish."""

import re
import unicodedata
from functools import lru_cache

_LATIN = [*"abvgd", "dj", *"ezzijkl", "lj", "m", "n", "nj", *"oprstcufhcc", "dz", "s", "dj", "l"]
_TO_LATIN = str.maketrans(dict(zip("абвгдђежзијклљмнњопрстћуфхцчџшđł", _LATIN, strict=True)))


def latin(text: str) -> str:
    """Lower-case text with Serbian Cyrillic letters, and the Latin ones with a stroke, spelt in plain Latin."""
    return text.lower().translate(_TO_LATIN)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Text without its case, script, accents, final full stop and spare spaces."""
    letters = unicodedata.normalize("NFKD", latin(text))
    return " ".join("".join(each for each in letters if not unicodedata.combining(each)).split()).rstrip(".")


def _phrases(*lists: str) -> frozenset[str]:
    """Spell out comma-separated phrases, where `prisut(an|na)` stands for each ending."""
    phrases = set()
    pending = ", ".join(lists).split(", ")
    while pending:
        phrase = pending.pop()
        if match := re.search(r"\(([^()]*)\)", phrase):
            pending += [phrase.replace(match[0], ending, 1) for ending in match[1].split("|")]
        else:
            phrases.add(phrase)
    return frozenset(phrases)


_PLACEHOLDERS = _phrases(
    "n/a, na, n.a, no data, no result, not tested, not measured, not analy(s|z)ed",
    "nema podat(a|)ka, nije (ispitivano|ispitano|mereno|mjereno|radjeno)",
    "brak (danych|wyniku), nie (badano|oznaczano|dotyczy), b.d, b/d",
)
UNCLEAR = _phrases("n/d")
_LIMITS = "(loq|lod|dl|mdl|rl|lor|ql|lq|ld|gk|gd|go|gw)"
NOT_DETECTED = _phrases(
    f"nd, n.d, n. d, bdl, bql, not detected, non(-| |)detect, none detected, <(| ){_LIMITS}, below {_LIMITS}",
    "nije (detektovan|detektiran|otkriven)(|a|o), ispod granice (detekcije|kvantifikacije)",
    "nie wykryto, niewykryt(y|a|e|o), n.w, ponizej granicy (oznaczalnosci|wykrywalnosci)",
)
TOO_NUMEROUS = _phrases("tntc, too numerous to count, prebrojno, neprebrojivo, nebrojivo, niepoliczaln(e|a|y)")

_SR, _PL = "(an|na|no|ne|ni)", "(y|a|e)"
_ACCEPTABLE_SR, _ACCEPTABLE_PL = "prihvatljiv(|a|o)", f"akceptowaln{_PL}"
_ANSWERS = {
    "absent": _phrases(
        "absent, absence, negative, not present, not found",
        f"odsut{_SR}, odsustvo, (nije|nisu) prisut{_SR}, negativ{_SR}, nije (nadjen|izolovan)(|a|o)",
        f"nieobecn{_PL}, nieobecnosc, ujemn{_PL}, negatywn{_PL}, nie stwierdzono",
    ),
    "present": _phrases(
        "present, presence, positive, detected, found",
        f"prisut{_SR}, prisustvo, pozitiv{_SR}, (detektovan|nadjen|izolovan)(|a|o)",
        f"obecn{_PL}, obecnosc, dodatni(|a|e), pozytywn{_PL}, wykryto, stwierdzono",
    ),
    "acceptable": _phrases(
        "acceptable(| to consumers)(| and no abnormal change)",
        f"{_ACCEPTABLE_SR}(| za potrosace| potrosacima)(| i bez neuobicajenih prom(|j)ena)",
        f"{_ACCEPTABLE_PL}(| przez konsumentow)(| i bez nieprawidlowych zmian)",
    ),
    "unacceptable": _phrases(
        "(un|not )acceptable(| to consumers)",
        f"(ne|nije ){_ACCEPTABLE_SR}(| za potrosace| potrosacima)",
        f"nie{_ACCEPTABLE_PL}(| przez konsumentow)",
    ),
    "no abnormal change": _phrases(
        "no abnormal change(|s), bez (neuobicajenih |abnormalnih |)prom(|j)ena, bez nieprawidlowych zmian"
    ),
    "abnormal change": _phrases(
        "abnormal change(|s), (neuobicajen|abnormaln)(a|e) prom(|j)en(a|e), nieprawidlow(a|e) zmian(a|y)"
    ),
}
ANSWERS = tuple(_ANSWERS)
_MEANINGS = {phrase: answer for answer, phrases in _ANSWERS.items() for phrase in phrases}


def answer_in(text: str) -> str | None:
    """Which of ``ANSWERS`` the text gives, if any."""
    return _MEANINGS.get(fold(text))


def is_placeholder(text: str) -> bool:
    if text[:1].isdigit():
        return False
    return not text.strip().strip("-–—−/.") or fold(text) in _PLACEHOLDERS
