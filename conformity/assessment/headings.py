"""What a header says of the numbers under it: their unit, their coverage factor, their kind of uncertainty."""

import re
from functools import lru_cache
from typing import NamedTuple

from conformity.assessment.fields import Heading, fold, notes_of, split_heading
from conformity.assessment.frame import may_be_standard
from conformity.assessment.grid import Knows
from conformity.engine import is_known_unit

_COVERAGE = re.compile(r"\bk\s*=\s*(\d+(?:[.,]\d+)?)", re.IGNORECASE)
_LEVEL = re.compile(r"(?:\bp\s*=\s*)?\b9\d(?:[.,]\d+)?\s*%", re.IGNORECASE)
_LETTER = re.compile(r" ?@[A-Z]+$")
_RELATIVE = {"%", "rel", "rel%", "%rel", "relative"}


class UncertaintyHeading(NamedTuple):
    unit: str  # "%" and "log10" are forms of uncertainty rather than units
    k: str
    kind: str  # "expanded", "standard", "doubtful", or empty where the header does not say


@lru_cache(maxsize=4096)
def unit_in(header: str) -> str:
    return split_heading(_LETTER.sub("", header)).note


@lru_cache(maxsize=4096)
def uncertainty_heading(header: str) -> UncertaintyHeading:
    header = _LETTER.sub("", header)
    coverage = _COVERAGE.search(header)
    notes = [_LEVEL.sub("", _COVERAGE.sub("", note)).strip(" ,;") for note in notes_of(header)]
    unit = next(filter(None, reversed(notes)), "")
    words = re.findall(r"\w+", header.removesuffix(f"({unit})").removesuffix(f"[{unit}]"))
    if any(fold(word).startswith("standard") for word in words) or fold(unit) in {"1σ", "1s", "1sd"}:
        kind = "standard"
    elif coverage or _LEVEL.search(header) or re.search("expanded|prosiren|rozszerzon", fold(header)):
        kind = "expanded"
    else:
        kind = "doubtful" if any(map(may_be_standard, words)) else ""
    return UncertaintyHeading("%" if fold(unit) in _RELATIVE else unit, coverage[1] if coverage else "", kind)


def parameter_heading(title: str, knows: Knows) -> Heading:
    """A parameter and its unit, from ``Pb (µg/L)`` or ``Pb µg/L``. Brackets in a known name are left alone."""
    if knows(title):
        return Heading(title)
    heading = split_heading(title)
    name, _space, unit = title.replace("_", " ").rpartition(" ")
    if not heading.note and name and (knows(name) or "/" in unit) and is_known_unit(unit):
        return Heading(name, unit)
    return heading
