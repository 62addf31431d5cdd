"""A long table has one result in each row."""

from conformity.assessment.fields import FIELDS
from conformity.assessment.findings import Mapped, Reading
from conformity.assessment.frame import Frame, long_frame
from conformity.assessment.grid import Grid, column_of, set_aside
from conformity.assessment.headings import unit_in
from conformity.language import gettext as _
from conformity.refusal import Refusal


def read_long(grid: Grid, columns: dict[str, list[int]], reading: Reading) -> Frame:
    profile = reading.profile
    for name in ("parameter", "result"):
        if not columns.get(name) and name not in profile.constants:
            raise missing_column(name, grid)
    fallbacks = {
        name: index
        for name, header in profile.fallbacks.items()
        if (index := column_of(grid, header, profile)) is not None
    }
    _set_aside_remarks(grid, columns, reading)
    frame = long_frame(grid, columns)
    for name, index in fallbacks.items():
        frame.cells[name] = [cell or other for cell, other in zip(frame[name], grid.column(index), strict=True)]
        reading.mapping.append(Mapped(grid.headers[index], name))
    if columns.get("result") and (unit := unit_in(grid.titles[columns["result"][0]])):
        frame.units = [unit] * len(frame.rows)
    return frame


def _set_aside_remarks(grid: Grid, columns: dict[str, list[int]], reading: Reading) -> None:
    """A row with a parameter and no result was requested, so it stays; a lone caption or a footer does not."""
    named = (columns.get("parameter") or columns["result"])[0]
    result = (columns.get("result") or [named])[0]
    has_samples = bool(columns.get("sample"))
    reading.skipped += set_aside(
        grid,
        lambda row: (
            not row.cells[result] and (not row.cells[named] or (has_samples and sum(map(bool, row.cells)) == 1))
        ),
        lambda row: _("The row holds no result."),
    )


def missing_column(name: str, grid: Grid) -> Refusal:
    return Refusal(
        _("No column is headed “%(field)s”. Name it with `--column %(name)s=HEADER`. The columns are: %(headers)s.")
        % {"field": _(FIELDS[name]), "name": name, "headers": ", ".join(grid.headers[:60])}
    )
