"""What a header says of the numbers under it: their unit, their coverage factor, their kind of uncertainty."""

import re
from functools import lru_cache
from typing import NamedTuple

from conformity.assessment.frame import may_be_standard
from conformity.assessment.grid import Knows
from conformity.assessment.headers import Heading, fold, notes_of, split_heading
from conformity.engine import is_known_unit

_COVERAGE = re.compile(r"\bk\s*=\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_LEVEL = re.compile(r"(?:\bp\s*=\s*)?(?<!\d)9\d(?:[.,]\d+)?\s*%", re.IGNORECASE)
_LETTER = re.compile(r" ?@[A-Z]+$")
_PLUS_MINUS = re.compile(r"±|\+/?-")
_PER_CENT = re.compile(r"(?<!\d)(?<!\d )%|\bper ?cent|\bprocen", re.IGNORECASE)
_POINTS = re.compile(r"\b(abs|aps|bezwzgl|vol\b|mas+\b|rh\b|[mvw]/[mvw]\b|points?\b)", re.IGNORECASE)
_RELATIVE_NOTE = re.compile("%?(rel(ative|ativna|ativno)?|wzgl(edna)?)%?")
_RELATIVE_NAME = re.compile(
    "^urel(ative)?$|niepewnosc(rozszerzona)?wzgledna|wzglednaniepewnosc"
    "|rel(ative|ativna)?(expanded|standard(na)?|measurement|prosirena|mj?erna)*(uncertainty|nesigurnost)"
)


class UncertaintyHeading(NamedTuple):
    unit: str  # "%" and "log10" are forms of uncertainty rather than units
    k: str
    kind: str  # "expanded", "standard", "doubtful", or empty where the header does not say
    says_relative: bool
    says_per_cent: bool


@lru_cache(maxsize=4096)
def unit_in(header: str) -> str:
    return next(reversed(_notes(_LETTER.sub("", header))), "")


def _notes(header: str) -> list[str]:
    """What stands in brackets, or else a unit after a stroke or on a line of its own: ``U / mg/L``."""
    after = re.split(r"[/\n]", header, maxsplit=1)[1:]
    return notes_of(header) or [each.strip() for each in after if is_known_unit(each)]


@lru_cache(maxsize=4096)
def uncertainty_heading(header: str) -> UncertaintyHeading:
    header = _LETTER.sub("", header)
    coverage = _COVERAGE.search(header)
    notes = [_bare(note).strip(" ,;") for note in _notes(header)]
    unit = next(filter(None, reversed(notes)), "")
    words = re.findall(r"\w+", header.removesuffix(f"({unit})").removesuffix(f"[{unit}]"))
    if any(fold(word).startswith("standard") for word in words) or fold(unit) in {"1σ", "1s", "1sd"}:
        kind = "standard"
    elif coverage or _LEVEL.search(header) or re.search("expanded|prosiren|rozszerzon", fold(header)):
        kind = "expanded"
    else:
        kind = "doubtful" if any(map(may_be_standard, words)) else ""
    parts = [fold(part) for note in notes for part in re.split("[,;]", note)]
    relative = any(map(_RELATIVE_NOTE.fullmatch, parts)) or bool(_RELATIVE_NAME.search(fold(_bare(header))))
    per_cent = "%" in parts or bool(_PER_CENT.search(_bare(header)))
    if relative or (per_cent and not _POINTS.search(header)):
        unit = "%"
    elif any(map(is_logarithmic, parts)):
        unit = "log10"
    return UncertaintyHeading(unit, coverage[1] if coverage else "", kind, relative, per_cent)


def is_logarithmic(unit: str) -> bool:
    return fold(unit).startswith("log")


def _bare(text: str) -> str:
    return _PLUS_MINUS.sub("", _LEVEL.sub("", _COVERAGE.sub("", text)))


def parameter_heading(title: str, knows: Knows) -> Heading:
    """A parameter and its unit, from ``Pb (µg/L)`` or ``Pb µg/L``. Brackets in a known name are left alone."""
    if knows(title):
        return Heading(title)
    heading = split_heading(title)
    name, _space, unit = title.replace("_", " ").rpartition(" ")
    if not heading.note and name and (knows(name) or "/" in unit) and is_known_unit(unit):
        return Heading(name, unit)
    return heading
