"""Finds a table's header, and sets aside the rows that are not results."""

import fnmatch
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from conformity.assessment.fields import FIELDS
from conformity.assessment.findings import Skipped
from conformity.assessment.headers import field_of, fold, split_heading
from conformity.assessment.profile import Profile, shipped_profiles
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables import Question, Row, Table, column_letter

Knows = Callable[[str], bool]
_HEADER_WITHIN = 50
_SUMMARIES_WITHIN = 5
_SUMMARIES = {"total", "sum", "mean", "average", "ukupno", "prosek", "prosjek", "suma", "razem", "srednia"}
LOOKS_LIKE_A_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./-] ?\d\d?[./-] ?\d{4}")
_LOOKS_MEASURED = re.compile(r"[<>≤≥±+−-]?\s*[.,]?\d[\d.,\s]*(?:[eE][+-]?\d+)?\s*(?:%|±.*)?")


def looks_measured(cell: str) -> bool:
    return _LOOKS_MEASURED.fullmatch(cell) is not None


@dataclass
class Grid:
    """Rows as wide as the header. ``titles`` are as written; ``headers`` tell blank and repeated ones apart."""

    titles: list[str]
    above: list[Row]
    body: list[Row]
    overflowing: set[int]  # rows with more cells than the header

    def __post_init__(self) -> None:
        self.name_columns()

    def name_columns(self) -> None:
        counts = Counter(self.titles)
        self.headers = [
            title if title and counts[title] == 1 else f"{title} @{column_letter(index)}".lstrip()
            for index, title in enumerate(self.titles)
        ]

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.body]

    def find(self, header: str) -> int | None:
        """A column by its header, or by its letter as ``@C``."""
        for key in (str, str.casefold, fold):
            found = [index for index, each in enumerate(self.headers) if key(each) == key(header)]
            if len(found) == 1 and not header.startswith("@"):
                return found[0]
        return next((at for at in range(len(self.headers)) if header.upper() == f"@{column_letter(at)}"), None)

    def require(self, header: str) -> int:
        if (index := self.find(header)) is None:
            raise Refusal(
                _("There is no single column %(header)s. The columns are: %(headers)s.")
                % {"header": header, "headers": ", ".join(self.headers[:60])}
            )
        return index

    def only_column(self, field: str, candidates: list[int]) -> int:
        if len(candidates) > 1:
            raise Question(
                _("Several columns could be “%(field)s”. Which one is it?") % {"field": _(FIELDS[field])},
                "column",
                {f"{field}={self.headers[index]}": self.headers[index] for index in candidates},
            )
        return candidates[0]


def recognise(table: Table, profiles: list[Profile] | None = None) -> Profile | None:
    """The first of ``profiles``, or of the shipped ones, whose ``recognised_by`` headers the table has."""
    rows = [set(map(fold, row.cells)) for row in table.rows[:_HEADER_WITHIN]]
    for profile in shipped_profiles().values() if profiles is None else profiles:
        if profile.recognised_by and any(cells.issuperset(map(fold, profile.recognised_by)) for cells in rows):
            return profile
    return None


def named_headers(columns: str | list[str]) -> list[str]:
    return [columns] if isinstance(columns, str) else columns


def find_grid(table: Table, profile: Profile, knows: Knows) -> Grid:
    at = _header_index(table.rows[:_HEADER_WITHIN], profile, knows)
    above, titles, body = table.rows[:at], table.rows[at].cells, table.rows[at + 1 :]
    if profile.two_header_rows and above:
        titles = _under_groups(above.pop().cells, titles)
    # Where rows above the header reach further, they may name the samples of a crosstab.
    width = max([len(titles), *(len(row.cells) for row in above)])
    overflowing = set()
    for index, (number, cells) in enumerate(body):
        if len(cells) != width:
            if any(cells[width:]) or (table.separator == "," and _may_be_split(cells, width)):
                overflowing.add(number)
            body[index] = Row(number, _padded(cells, width))
    return Grid(_padded(titles, width), above, body, overflowing)


def _may_be_split(cells: list[str], width: int) -> bool:
    """An unquoted decimal comma pushes the row's last cell out, and that cell may be empty."""
    digits = [cell.lstrip("<>-").isdigit() for cell in cells]
    return len(cells) > width and any(left and right for left, right in pairwise(digits))


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _under_groups(groups: list[str], titles: list[str]) -> list[str]:
    """Put before each title the heading above it, which spans the columns up to the next one."""
    joined, group = [], ""
    for heading, title in zip(_padded(groups, len(titles)), titles, strict=False):
        group = " ".join(heading.split()) or group
        joined.append(f"{group} / {title}" if group and title else title)
    return joined


def _header_index(rows: list[Row], profile: Profile, knows: Knows) -> int:
    named = {
        fold(header.rpartition(" / ")[2] if profile.two_header_rows else header): field
        for field, headers in profile.columns.items()
        for header in named_headers(headers)
    }

    def merit(row: Row) -> tuple[bool, bool, bool, int, int]:
        cells = [cell for cell in row.cells if cell]
        fields = {named.get(fold(cell)) or field_of(cell) for cell in cells} - {None}
        words = [cell for cell in cells if not looks_measured(cell) and not LOOKS_LIKE_A_DATE.match(cell)]
        parameters = sum(knows(split_heading(cell).name) for cell in words)
        is_caption = len(cells) < 2 or cells[0].endswith(":")
        return (
            {"parameter", "result"} <= fields,
            "parameter" in fields and not is_caption,
            len(words) == len(cells) and not is_caption,
            2 * len(fields) + parameters,
            len(words),
        )

    best, highest = 0, merit(rows[0])
    for index, row in enumerate(rows[1:], 1):
        if highest[0]:
            break
        # Results begin at the first row of numbers after a plausible header.
        if highest[2] and highest[3] > 2 and sum(map(looks_measured, row.cells)) > 1:
            highest = (False, highest[1], True, len(row.cells) * 3, 0)
        if (candidate := merit(row)) > highest:
            best, highest = index, candidate
    return best


def set_aside(grid: Grid, unwanted: Callable[[Row], object], reason: Callable[[Row], str]) -> list[Skipped]:
    skipped = [Skipped(row, reason(row)) for row in filter(unwanted, grid.body)]
    if skipped:
        numbers = {row.number for row, _reason in skipped}
        grid.body = [row for row in grid.body if row.number not in numbers]
    return skipped


def set_aside_summaries(grid: Grid, columns: dict[str, list[int]]) -> list[Skipped]:
    """The spreadsheet's own last rows, which have "Total" or "Mean" in place of a sample's number."""
    labels = {
        row.number
        for row in grid.body[1:][-_SUMMARIES_WITHIN:]
        for index in columns.get("sample", [])
        if fold(row.cells[index]) in _SUMMARIES
    }
    if not labels:
        return []
    return set_aside(grid, lambda row: row.number in labels, lambda row: _("The row sums up other rows."))


def apply_filters(grid: Grid, profile: Profile) -> list[Skipped]:
    """Set aside the rows that the profile says are not results."""
    skipped = []
    for filters, wanted in ((profile.keep, True), (profile.skip, False)):
        for header, patterns in filters.items():
            if not profile.all_rows and (index := column_of(grid, header, profile)) is not None:
                skipped += _filter(grid, index, patterns, wanted)
    return skipped


def _filter(grid: Grid, index: int, patterns: list[str], wanted: bool) -> list[Skipped]:
    unwanted = {
        cell
        for cell in set(grid.column(index))
        # A blank says nothing about its row, so `keep` does not drop it.
        if (cell or not wanted)
        and any(fnmatch.fnmatchcase(cell.casefold(), each.casefold()) for each in patterns) != wanted
    }
    reason = _("The profile leaves out rows whose %(column)s is “%(value)s”.")
    return set_aside(
        grid,
        lambda row: row.cells[index] in unwanted,
        lambda row: reason % {"column": grid.headers[index], "value": row.cells[index]},
    )


def column_of(grid: Grid, header: str, profile: Profile) -> int | None:
    """A format that is recognised by some headers may lack its other columns. Any other named column must exist."""
    formats = [shipped_profiles().get(profile.name) or profile] if profile.recognised_by else []
    optional = [
        each
        for known in formats
        for headers in (*known.columns.values(), *known.fallbacks.values(), *known.keep, *known.skip)
        for each in named_headers(headers)
    ]
    return grid.find(header) if header in optional else grid.require(header)


def join_samples(grid: Grid, samples: Table, key: str) -> None:
    """Add the columns of a file of samples to each row that has the same ``key``."""
    listed = find_grid(samples, Profile(columns={"sample": key}), lambda name: False)
    own, theirs = grid.require(key), listed.require(key)
    added = [index for index, title in enumerate(listed.titles) if title not in grid.titles]
    details = {row.cells[theirs]: [row.cells[index] for index in added] for row in listed.body}
    width = len(grid.titles)
    grid.body = [Row(number, cells[:width] + details.get(cells[own], [""] * len(added))) for number, cells in grid.body]
    grid.titles = [*grid.titles, *(listed.titles[index] for index in added)]
    grid.name_columns()
