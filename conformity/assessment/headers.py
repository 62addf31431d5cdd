"""Which field a header names."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from conformity.assessment.fields import DECLARED
from conformity.language.serbian import to_latin

_UNACCENTED = str.maketrans({"đ": "dj", "ł": "l"})
_TRAILING_NOTE = re.compile(r"(.*?\S)\s*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]|,\s+([^,]+)|(%))\s*", re.DOTALL)
_LONGEST_HEADER = 200
_LEAST = ("minim", "lower", "donj", "najmanj", "doln")


@lru_cache(maxsize=4096)
def fold(header: str) -> str:
    """A header without its case, script, accents, spacing and punctuation."""
    text = header.casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFKD", to_latin(text).translate(_UNACCENTED))
    return "".join(letter for letter in text.replace("+/-", "±") if letter.isalnum() or letter in "±%")


_BY_HEADER = {fold(header): each.name for each in DECLARED for header in each.headers}


class Heading(NamedTuple):
    """A header as a name and what follows it in brackets, most often a unit."""

    name: str
    note: str = ""


def split_heading(header: str) -> Heading:
    match = _TRAILING_NOTE.fullmatch(header) if len(header) <= _LONGEST_HEADER else None
    return Heading(match[1], next(filter(None, match.groups()[1:]), "").strip()) if match else Heading(header)


def field_of(header: str) -> str | None:
    """The field that a header names: ``Wynik``, ``U (k=2) [%]``, or in two languages ``Rezultat / Result``."""
    if len(header) > _LONGEST_HEADER:
        return None
    if field := _BY_HEADER.get(fold(header)):
        return field
    name, note = split_heading(header)
    if note:
        field = _BY_HEADER.get(fold(note + name)) or field_of(name)
        return "lower" if field == "upper" and fold(note).startswith(_LEAST) else field
    fields = {_BY_HEADER.get(fold(part)) for part in re.split(r"[/\n]", header)} - {None}
    return fields.pop() if len(fields) == 1 else None


def notes_of(header: str) -> list[str]:
    name, note = split_heading(header)
    return [*notes_of(name), note] if note else []
