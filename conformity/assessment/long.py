"""A long table has one result in each row."""

from conformity.assessment.fields import FIELDS
from conformity.assessment.findings import Mapped, Skipped, TableContents
from conformity.assessment.frame import Frame, long_frame
from conformity.assessment.grid import Grid, column_of, looks_measured, set_aside, set_aside_summaries
from conformity.assessment.headings import unit_in
from conformity.engine import is_known_unit
from conformity.engine.words import is_placeholder
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables import Row


def read_long(grid: Grid, columns: dict[str, list[int]], contents: TableContents) -> Frame:
    profile = contents.profile
    for name in ("parameter", "result"):
        if not columns.get(name) and name not in profile.constants:
            raise missing_column(name, grid)
    fallbacks = {
        name: index
        for name, header in profile.fallbacks.items()
        if (index := column_of(grid, header, profile)) is not None
    }
    take_row_of_units(grid, columns, contents)
    contents.skipped += set_aside_summaries(grid, columns)
    _set_aside_remarks(grid, columns, contents)
    frame = long_frame(grid, columns)
    for name, index in fallbacks.items():
        frame.cells[name] = [cell or other for cell, other in zip(frame[name], grid.column(index), strict=True)]
        contents.mapping.append(Mapped(grid.headers[index], name))
    if columns.get("result") and (unit := unit_in(grid.titles[columns["result"][0]])):
        frame.units = [unit] * len(frame.rows)
    return frame


def take_row_of_units(grid: Grid, columns: dict[str, list[int]], contents: TableContents) -> None:
    """Units in a row of their own, under the header, become part of it."""
    if not grid.body or any(grid.body[0].cells[index] for index in columns.get("parameter", [])):
        return
    units = [cell.strip("()[]") for cell in grid.body[0].cells]
    if not any(map(looks_measured, units)) and any(unit and is_known_unit(unit) for unit in units):
        grid.titles = [f"{title} [{unit}]" if unit else title for title, unit in zip(grid.titles, units, strict=False)]
        grid.name_columns()
        contents.skipped.append(Skipped(grid.body.pop(0), _("The row gives the units.")))


def _set_aside_remarks(grid: Grid, columns: dict[str, list[int]], contents: TableContents) -> None:
    """A row with a parameter and no result was requested, so it stays; a lone caption or a footer does not."""
    named = (columns.get("parameter") or columns["result"])[0]
    result = (columns.get("result") or [named])[0]
    has_samples = bool(columns.get("sample"))
    blanks = set(filter(is_placeholder, set(grid.column(result))))

    def is_remark(row: Row) -> bool:
        cells = row.cells
        return cells[result] in blanks and (not cells[named] or (has_samples and sum(map(bool, cells)) == 1))

    if blanks:
        contents.skipped += set_aside(grid, is_remark, lambda row: _("The row holds no result."))


def missing_column(name: str, grid: Grid) -> Refusal:
    return Refusal(
        _("No column is headed “%(field)s”. Say which of these it is: %(headers)s.")
        % {"field": _(FIELDS[name]), "headers": ", ".join(grid.headers[:60])},
        options=[f"  --column {name}=HEADER"],
    )
