"""A specification as a table file, read and written."""

import difflib
import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from conformity import tables
from conformity.engine import Catalog, DecimalMark, Rule, Specification, parse_number, parse_rule, plain
from conformity.engine.words import fold
from conformity.language import gettext as _
from conformity.library.cells import Bound, Day, Number
from conformity.library.columns import COLUMNS
from conformity.library.rows import limit_from_row, limit_to_row
from conformity.refusal import Refusal
from conformity.tables.dates import date_order

# These two hold for the whole specification, whichever row they are written in.
_RULE_COLUMNS = ("prescribed_rule", "forbidden_rules")
_NUMERIC_COLUMNS = [name for name, column in COLUMNS.items() if isinstance(column, Bound | Number)]
_DATE_COLUMNS = [name for name, column in COLUMNS.items() if isinstance(column, Day)]
_MARKS: tuple[DecimalMark, ...] = ("point", "comma")
_MOST_PROBLEMS = 100


@dataclass(frozen=True)
class SpecificationFile:
    specification: Specification
    unused_columns: tuple[str, ...]


def read_specification(
    source: str | Path | bytes,
    name: str = "",
    *,
    catalog: Catalog | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> SpecificationFile:
    """Read a user's file whole, or refuse it with a reason for each faulty cell."""
    table = tables.read(source, name=name, encoding=encoding, sheet=sheet)
    header, body = _split(table)
    columns, unused = _columns(header)
    rows = {row.number: dict(zip(columns, row.cells, strict=False)) for row in body}
    numbers = [row.get(column, "") for row in rows.values() for column in _NUMERIC_COLUMNS]
    decimal = decimal or _decimal_mark(numbers, table)
    order = ""
    # Where the file does not show the order, each doubtful date is refused in its own row.
    with suppress(tables.Question):
        order = date_order([row.get(column, "") for row in rows.values() for column in _DATE_COLUMNS])
    limits, problems = [], []
    prescribed: Rule | None = None
    forbidden: list[str] = []
    for number, cells in body:
        row = {column: _with_mark(cell, column, decimal) for column, cell in rows[number].items()}
        try:
            if any(cells[len(columns) :]):
                raise Refusal(_("There are more cells than headers. Put text that holds the separator in quotes."))
            prescribed = _prescribed(row.get("prescribed_rule", ""), prescribed)
            forbidden += _forbidden(row.get("forbidden_rules", ""))
            if any(row.get(column) for column in COLUMNS):
                limits.append(limit_from_row(row, catalog=catalog, decimal=decimal, order=order))
        except Refusal as refusal:
            problems += [_("Row %(row)s: %(problem)s") % {"row": number, "problem": each} for each in refusal.reasons]
    specification = Specification(Path(table.name).stem, tuple(limits), (), prescribed, tuple(dict.fromkeys(forbidden)))
    if not limits and not problems:
        problems.append(_("There are no limits under the header. Add a row for each limit."))
    if prescribed and not specification.allows(prescribed):
        problems.append(_("The rule %(rule)s is both prescribed and forbidden. Keep one.") % {"rule": prescribed})
    if problems:
        opening = _("The specification %(name)s cannot be used.") % {"name": table.name}
        raise Refusal(opening, *problems[:_MOST_PROBLEMS])
    return SpecificationFile(specification, unused)


def specification_table(specification: Specification) -> tuple[tuple[str, ...], list[list[str]]]:
    """The header and rows that ``read_specification`` reads back, for ``tables.csv_bytes`` or ``xlsx_bytes``."""
    rules = [str(specification.prescribed_rule or ""), "; ".join(specification.forbidden_rules)]
    rows = [list(limit_to_row(limit).values()) for limit in specification.limits] or [[""] * len(COLUMNS)]
    return (*COLUMNS, *_RULE_COLUMNS), [[*rows[0], *rules], *([*row, "", ""] for row in rows[1:])]


def _key(header: str) -> str:
    return re.sub(r"[\s_-]+", " ", fold(header))


_HEADERS = {_key(name): name for name in (*COLUMNS, *_RULE_COLUMNS)}
_HEADERS |= dict.fromkeys(("rule", "pravilo", "zasada"), "prescribed_rule")
_HEADERS |= {
    _key(header): column.name
    for column in COLUMNS.values()
    for headers in column.headers.values()
    for header in headers.split(", ")
}


def _split(table: tables.Table) -> tuple[tables.Row, list[tables.Row]]:
    for index, row in enumerate(table.rows):
        found = {_HEADERS.get(_key(cell)) for cell in row.cells}
        if "parameter" in found and found & {"lower", "upper", "text"}:
            return row, table.rows[index + 1 :]
    raise Refusal(
        _("%(name)s has no header row of a specification. It needs `parameter`, and `lower`, `upper` or `text`.")
        % {"name": table.name}
    )


def _columns(header: tables.Row) -> tuple[list[str], tuple[str, ...]]:
    """Each cell's column, and the headers that name none. A near miss is refused: it would drop a limit unseen."""
    columns: list[str] = []
    unused, problems = [], []
    for cell in header.cells:
        column = _HEADERS.get(_key(cell), "")
        if column and column in columns:
            problems.append(_("Two columns stand for `%(column)s`. Keep one.") % {"column": column})
        elif cell and not column:
            unused.append(cell)
            for near in difflib.get_close_matches(_key(cell), _HEADERS, n=1, cutoff=0.85):
                message = _("The header “%(header)s” looks like a misspelt `%(column)s`. Correct or rename it.")
                problems.append(message % {"header": cell, "column": _HEADERS[near]})
        columns.append(column)
    if problems:
        raise Refusal(*(_("Row %(row)s: %(problem)s") % {"row": header.number, "problem": each} for each in problems))
    return columns, tuple(unused)


def _decimal_mark(cells: list[str], table: tables.Table) -> DecimalMark | None:
    """The mark that the file's own numbers show. It decides one such as `1,250`, which is otherwise asked about."""
    readings = {cell: _readings(cell) for cell in cells if not isinstance(cell, tables.Number)}
    shown = {next(iter(marks)) for marks in readings.values() if len(marks) == 1}
    if len(shown) == 1:
        return shown.pop()
    for cell, marks in readings.items():
        # Where semicolons part the cells, a point may well part the thousands.
        if len(set(marks.values())) > 1 and ("," in cell or table.separator == ";"):
            text = _("Which number is “%(text)s” in %(name)s?") % {"text": cell, "name": table.name}
            raise tables.Question(text, "decimal", {mark: plain(number) for mark, number in marks.items()})
    return None


def _readings(cell: str) -> dict[DecimalMark, Decimal]:
    readings = {}
    for mark in _MARKS:
        with suppress(Refusal):
            readings[mark] = parse_number(cell.strip("<>=≤≥% "), mark)
    return readings


def _with_mark(cell: str, column: str, decimal: DecimalMark | None) -> str:
    """A workbook's own number, written as the file's text cells are."""
    is_number = isinstance(cell, tables.Number) and column in _NUMERIC_COLUMNS
    return cell.replace(".", ",") if is_number and decimal == "comma" else cell


def _prescribed(text: str, earlier: Rule | None) -> Rule | None:
    if not text:
        return earlier
    rule = parse_rule(text)
    if earlier and not rule.same_as(earlier):
        raise Refusal(_("An earlier row prescribes %(rule)s. A specification has only one rule.") % {"rule": earlier})
    return rule


def _forbidden(text: str) -> list[str]:
    patterns = [each.strip() for each in text.lower().split(";") if each.strip()]
    for pattern in patterns:
        if "=" not in pattern.partition(":")[0]:
            parse_rule(pattern)
        else:
            # An option alone is sound if a rule that takes it accepts it.
            parse_rule(f"{'probability' if pattern.startswith('prove') else 'non-binary'}:{pattern}")
    return patterns
