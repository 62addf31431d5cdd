"""Reads a unit as laboratories spell it. What is not recognised is kept as a name that equals only itself."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from conformity.engine.words import latin

Powers = tuple[tuple[str, int], ...]


@dataclass(frozen=True, slots=True)
class Unit:
    """Numerator and denominator are not cancelled, so that mg/kg and mL/L stay apart."""

    factor: Fraction = Fraction(1)
    top: Powers = ()
    bottom: Powers = ()
    notes: frozenset[str] = frozenset()  # such as O2 or dw, on either side of the stroke


_PREFIXES = {"": 0, "k": 3, "h": 2, "d": -1, "c": -2, "m": -3, "μ": -6, "u": -6, "mc": -6, "mk": -6, "n": -9, "p": -12}
# Nobody reports megagrams or megalitres, so these are read in any letter case.
_CASELESS = {"g": "g", "l": "l", "mol": "mol", "eq": "eq", "val": "eq", "sv": "sv", "rem": "rem", "gy": "gy"}
_CASED = {"pa": "pa", "bq": "bq", "bk": "bq", "ci": "ci", "bar": "bar", "hz": "hz", "w": "w", "v": "v", "j": "j"}
_SYNONYMS = {
    "count": "cfu mpn jtk npl nvb kbe ufc number count counts broj liczba no. colonies kolonija",
    "fibre": "fibre fibres fiber fibers vlakana włókien",
    "db(a)": "db(a) dba",
    "db(c)": "db(c) dbc",
    "db": "db",
    "ntu": "ntu",
    "fnu": "fnu",
    "lx": "lx lux luks",
    "degc": "°c oc degc",
    "degf": "°f degf",
    "kelvin": "k",
    "minute": "min",
    "hour": "h hr",
    "day": "d day dan doba",
    "year": "year yr y a god godina rok",
    **{name: name for name in ("psi", "atm", "mmhg", "lb", "ft")},
}
_NAMED: dict[str, tuple[int, str]] = {
    **{spelling: (0, base) for base, spellings in _SYNONYMS.items() for spelling in spellings.split()},
    **{"%": (-2, "part"), "‰": (-3, "part"), "ppm": (-6, "part"), "ppb": (-9, "part"), "t": (6, "g")},
}
_PURE = {"", "-", "–", "1", "/", "ph", "ph unit", "ph units", "ph jedinica", "ph jedinice", "jednostka ph", "index"}
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"^mfl$", "million fibres/l"),
        (r"\b(million|miliona|mln)\b", "1000000"),
        (r" (per|in|u|w|na) ", "/"),
        (r"\bdb ?\(? ?([ac]) ?\)?$", r"db\1"),
        (r"(°|\bdeg) ([cfs])$", r"\1\2"),
        (r"°s$", "°c"),  # the Cyrillic С
        (r"(?<![a-z])(m3 ?n|m3 ?\(n\)|m3u|n m3)(?![a-z0-9])", "nm3"),
        (r"(?<=[a-z0-9])[·*⋅]|(?<=[a-z])\.(?=[a-z])", " "),
        (r"\^", ""),
        (r"(?<![a-z0-9.,])([0-9]+)(?=[a-zμ])", r"\1 "),
    )
]
# 10³ and 10^6 arrive here as 103 and 106, which is also what a file without superscripts makes of them.
_AMOUNT = re.compile(r"(?!10[1-9]$|101[0-9]$)[1-9][0-9]{0,11}")
_ATOM = re.compile(r"(.*?[a-zμ])(-?[123])?", re.IGNORECASE)


@lru_cache(maxsize=4096)
def read_unit(text: str) -> Unit:
    letters = unicodedata.normalize("NFKC", text[:100]).replace("−", "-").replace("\u039c", "μ")
    text = " ".join("".join(_in_latin(each) for each in letters).split())
    if text.lower() in _PURE:
        return Unit()
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    siemens = re.fullmatch(r"\w{1,2} ?(/ ?c?m|c?m-1)", text, re.IGNORECASE) is not None
    factor, notes = Fraction(1), set()
    sides: dict[int, list[tuple[str, int]]] = {1: [], -1: []}
    for index, part in enumerate(text.split("/")):
        side, named = -1 if index else 1, False
        for place, word in enumerate(part.split()):
            if not place and _AMOUNT.fullmatch(word):
                factor *= Fraction(int(word)) ** side
                continue
            exponent, base, power = _read_word(word, siemens)
            if named and power > 0:
                notes.add(word.lower())
                continue
            named = True
            factor *= Fraction(10) ** (exponent * side)
            sides[side if power > 0 else -side].append((base, abs(power)))
    if not sides[1] and sides[-1] in ([("m", 3)], [("g", 1)]):
        sides[1].append(("count", 1))
    return Unit(factor, tuple(sorted(sides[1])), tuple(sorted(sides[-1])), frozenset(notes))


def _in_latin(letter: str) -> str:
    if not "\u0400" <= letter <= "\u04ff":
        return letter
    return latin(letter).upper() if letter.isupper() else latin(letter)


def _read_word(word: str, siemens: bool) -> tuple[int, str, int]:
    """The word's power of ten, its base unit and that unit's power."""
    if word.lower() == "nm3":
        return 0, "nm3", 1
    match = _ATOM.fullmatch(word)
    name, power = (match[1], int(match[2] or 1)) if match else (word, 1)
    if (found := _read_name(name, abs(power), siemens)) is None:
        # A capital M is kept: it may be all that tells mega from milli.
        return 0, "?" + "".join(each if each == "M" else each.lower() for each in word), 1
    exponent, base = found
    return ((exponent - 3) * power, "m", 3 * power) if base == "l" else (exponent * power, base, power)


def _read_name(name: str, power: int, siemens: bool) -> tuple[int, str] | None:
    lowered = name.lower()
    if lowered in _NAMED:
        return _NAMED[lowered]
    for prefix, exponent in _PREFIXES.items():
        if not lowered.startswith(prefix):
            continue
        stem = lowered.removeprefix(prefix)
        if stem in _CASELESS:
            return exponent, _CASELESS[stem]
        if stem == "s":
            return exponent, "siemens" if siemens or name.endswith("S") else "second"
        if stem == "m" and (name == lowered or power > 1 or siemens):
            return exponent, "m"
        if stem in _CASED:
            if not name.startswith("M"):
                return exponent, _CASED[stem]
            return None if name.isupper() else (6, _CASED[stem])
    return None
