"""Tells from a file's other numbers whether 1,234 is about one or about a thousand."""

import re

from conformity.assessment.fields import DECLARED
from conformity.assessment.frame import Frame
from conformity.engine import DecimalMark
from conformity.language import gettext as _
from conformity.tables import Number, Question, Table

_TWO_READINGS = {mark: re.compile(rf"[1-9]\d{{0,2}}[{mark}]\d{{3}}") for mark in ".,"}
_WITH_A_MARK = re.compile(r"\d*[.,]\d[\d.,]*(?:[eE])?")


def choose_decimal_mark(frame: Frame, table: Table, given: str, notes: list[str]) -> DecimalMark | None:
    """The mark to read the frame with, or none if no number depends on it. A workbook's numbers are made to fit."""
    columns = [frame.cells[each.name] for each in DECLARED if each.is_numeric and each.name in frame.cells]
    typed = columns
    if table.separator is None:
        typed = [[cell for cell in column if not isinstance(cell, Number)] for column in columns]
    mark = given or _infer("\n".join(map("\n".join, typed)), table.separator, notes)
    if mark != "comma":
        return "point" if mark else None
    if table.separator is None:
        for column in columns:
            column[:] = [cell.replace(".", ",") if isinstance(cell, Number) else cell for cell in column]
    return "comma"


def _infer(text: str, separator: str | None, notes: list[str]) -> str | None:
    # Semicolons are the separator of those who write decimal commas, so there 1.234 may be a thousand.
    if "," not in text and separator != ";":
        return None
    shown: dict[str, set[str]] = {".": set(), ",": set()}
    doubtful: dict[str, set[str]] = {".": set(), ",": set()}
    for number in set(_WITH_A_MARK.findall(text)):
        last = max(".,", key=number.rfind)
        if _TWO_READINGS[last].fullmatch(number):
            doubtful[last].add(number)
        elif number.count(last) == 1:
            shown[last].add(number)
    if not any(doubtful.values()):
        return None
    for name, mark, other in (("point", ".", ","), ("comma", ",", ".")):
        grouping_is_seen = any(other in number for number in shown[mark])
        if shown[mark] and not shown[other] and (grouping_is_seen or len(shown[mark]) >= len(doubtful[other])):
            if doubtful[other]:
                example = min(doubtful[other])
                notes.append(
                    _("%(text)s is read as %(number)s, to agree with the file's other numbers.")
                    % {"text": example, "number": example.replace(other, "")}
                )
            return name
    example = min(doubtful[","] or doubtful["."])
    raise Question(
        _("The number %(text)s can be read in two ways. Which decimal mark does the file use?") % {"text": example},
        "decimal",
        {"point": example.replace(",", ""), "comma": example.replace(".", "").replace(",", ".")},
    )
