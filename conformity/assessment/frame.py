"""Every layout is brought to one shape: for each field, a list with one cell for each result."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import compress

from conformity.assessment.grid import Grid, column_of, named_headers
from conformity.assessment.headers import field_of, fold
from conformity.assessment.profile import Profile

_MAYBE_STANDARD = {"u", "uc", "sd"}


@dataclass
class Frame:
    rows: list[int]
    cells: dict[str, list[str]]
    headers: dict[str, list[str]]  # the header over each cell
    units: list[str] = field(default_factory=list)  # the unit that the header gives each result

    def __getitem__(self, name: str) -> list[str]:
        return self.cells.get(name) or [""] * len(self.rows)

    def headers_of(self, name: str) -> list[str]:
        return self.headers.get(name) or [""] * len(self.rows)

    def keep(self, wanted: list[bool]) -> None:
        self.rows, self.units = list(compress(self.rows, wanted)), list(compress(self.units, wanted))
        for column in (*self.cells.values(), *self.headers.values()):
            column[:] = compress(column, wanted)


def may_be_standard(name: str) -> bool:
    """Whether a header's name is one that laboratories give to a standard uncertainty or a standard deviation."""
    return name != "U" and name.casefold() in _MAYBE_STANDARD


def named_columns(grid: Grid, profile: Profile) -> dict[str, list[int]]:
    """The columns that the profile names for each field. An empty name means that the field has none."""
    return {
        name: [
            index
            for header in filter(None, named_headers(headers))
            if (index := column_of(grid, header, profile)) is not None
        ]
        for name, headers in profile.columns.items()
    }


def free_columns(grid: Grid, profile: Profile, taken: dict[str, list[int]]) -> list[int]:
    used = {index for indexes in taken.values() for index in indexes} | set(map(grid.find, profile.ignore))
    return [index for index in range(len(grid.titles)) if index not in used]


def recognised_columns(grid: Grid, free: list[int], taken: dict[str, list[int]]) -> dict[str, list[int]]:
    """The columns whose headers name a field. Of several, the field's own name wins; otherwise the user is asked."""
    candidates = defaultdict(list)
    for index in free:
        if (name := field_of(grid.titles[index])) and name not in taken:
            candidates[name].append(index)
    found = {}
    for name, indexes in candidates.items():
        exact = [index for index in indexes if fold(grid.titles[index]) == fold(name)]
        if name == "date":
            exact = []  # beside "Sampling date", a plain "Date" is more likely that of the test or the report
        certain = [index for index in indexes if not may_be_standard(grid.titles[index])]
        found[name] = [grid.only_column(name, exact or certain or indexes)]
    return found


def joined(grid: Grid, indexes: list[int]) -> list[str]:
    """One column, or several with a space between their cells."""
    if len(indexes) == 1:
        return grid.column(indexes[0])
    return [" ".join(filter(None, parts)) for parts in zip(*map(grid.column, indexes), strict=True)]


def long_frame(grid: Grid, columns: dict[str, list[int]]) -> Frame:
    used = {name: indexes for name, indexes in columns.items() if indexes}
    return Frame(
        [row.number for row in grid.body],
        {name: joined(grid, indexes) for name, indexes in used.items()},
        {name: [grid.headers[indexes[0]]] * len(grid.body) for name, indexes in used.items()},
    )


def spread(shared: Frame, series: list[Frame]) -> Frame:
    """Row by row, one result from each of ``series``, with the cells that the row's results share."""
    size, count = len(shared.rows), len(series)

    def woven(columns: list[list[str] | None]) -> list[str]:
        cells = [""] * (size * count)
        for index, column in enumerate(columns):
            if column:
                cells[index::count] = column
        return cells

    names = dict.fromkeys(name for frame in (shared, *series) for name in frame.cells)
    return Frame(
        [row for row in shared.rows for _each in series],
        {name: woven([each.cells.get(name) or shared.cells.get(name) for each in series]) for name in names},
        {name: woven([each.headers.get(name) or shared.headers.get(name) for each in series]) for name in names},
        woven([each.units for each in series]),
    )
