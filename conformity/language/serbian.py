"""Serbian Cyrillic, made from the Latin text. Symbols, units and codes stay Latin."""

import re

import cyrtranslit

_TOKEN = re.compile(
    r"""(?P<code>
          %\(\w+\)[-\d.]*[a-z] | %[sd] | \{[^{}]*\} | <code>.*?</code> | </?[a-z][^<>]*> | &\w+; | `[^`]*`
        | https?://\S+ | (?<![\w-])--[a-z][\w-]* | (?<!\w)\.[a-z]{2,4}\b
        )
      | (?P<word>\w+(?:[/=:.]\w+|-[a-z\d]\w*)*)""",
    re.VERBOSE,
)
_WORD = re.compile(r"[^\W\d_]+")
_OPERATORS = "=·×/±−+≤≥<>²√"
_ONE_LETTER_WORDS = set("aiousAIOUS")
_SERBIAN_TOO = {"EU"}
_SYMBOLS = {
    *("Pc", "Em", "Excel", "Celery", "Redis", "Typst", "Python", "Django"),
    *("mg", "ml", "kg", "µm", "mrem", "ppm", "ln", "log"),
}


def to_cyrillic(latin: str, english: str = "") -> str:
    """Transliterate ``latin``. What it shares with its ``english`` original and is no ordinary word is kept."""
    shared = {match["word"] for match in _TOKEN.finditer(english)} | set(_WORD.findall(english))
    shared -= _SERBIAN_TOO

    def convert(match: re.Match[str]) -> str:
        word = match["word"]
        if word is None:
            return match[0]
        if word in _ONE_LETTER_WORDS:
            return word if _is_symbol_here(match, shared, english) else cyrtranslit.to_cyrillic(word, "sr")
        if word in shared and _is_code(word):
            return word
        return _WORD.sub(lambda part: _convert_part(part[0], shared), word)

    return _TOKEN.sub(convert, latin)


def to_latin(text: str) -> str:
    return str(cyrtranslit.to_latin(text, "sr"))


def _is_code(word: str) -> bool:
    return len(word) == 1 or word in _SYMBOLS or not word.isalpha() or word[1:] != word[1:].lower()


def _convert_part(part: str, shared: set[str]) -> str:
    if re.search("[qwxyQWXY]", part) or (part in shared and part not in _ONE_LETTER_WORDS and _is_code(part)):
        return part
    return str(cyrtranslit.to_cyrillic(part, "sr"))


def _is_symbol_here(match: re.Match[str], shared: set[str], english: str) -> bool:
    """Tell the uncertainties U and u from the preposition, and so for the other one-letter words."""
    letter = match[0]
    if letter not in shared or letter not in "uU":
        return False
    before, after = match.string[: match.start()].rstrip(), match.string[match.end() :].lstrip()
    if letter == "u":
        return not after or after[0] in _OPERATORS + ".,;)" or (bool(before) and before[-1] in "=·×/±−+")
    opens_sentence = not before or before[-1] in ".!?"
    return not opens_sentence or re.search(r"(^|[.!?] )U\b", english) is not None
