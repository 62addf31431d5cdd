"""A wide table has a row for each sample, and a column for each parameter."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from conformity.assessment.findings import Mapped, Skipped, TableContents
from conformity.assessment.frame import Frame, free_columns, long_frame, recognised_columns, spread
from conformity.assessment.grid import LOOKS_LIKE_A_DATE, Grid, Knows, looks_measured, set_aside, set_aside_summaries
from conformity.assessment.headers import Heading, field_of, fold, split_heading
from conformity.assessment.headings import parameter_heading, uncertainty_heading
from conformity.assessment.long import missing_column
from conformity.engine import answer_in, is_known_unit, words
from conformity.engine.words import NOT_DETECTED, TOO_NUMEROUS, is_placeholder
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables import Question

# These belong to one parameter: the one that their header names, or else the one to their left.
_OF_ONE_PARAMETER = {"uncertainty", "qualifier", "reporting_limit", "lower", "upper", "limit_unit"}
_WITH_A_UNIT = ("uncertainty", "reporting_limit", "lower", "upper")
_NOT_MEASURED = re.compile("n[or]|rbr?|rednibroj|lp|id|row|year|godina|rok|month|mesec|miesiac|latitude|longitude")
_IN_WORDS = NOT_DETECTED | TOO_NUMEROUS
_BRACKETED = re.compile(r"^[(\[](.*)[)\]]$")
_WORD_BREAK = re.compile(r"[\s_]+|(?=\()")


@dataclass
class _Series:
    heading: Heading
    columns: dict[str, list[int]] = field(default_factory=dict)
    unit_below: str = ""  # from the row of units, where the header has one too


def read_wide(grid: Grid, columns: dict[str, list[int]], contents: TableContents, knows: Knows) -> Frame:
    """``columns`` holds those that the profile names; the ones recognised here are added to it."""
    profile = contents.profile
    free = free_columns(grid, profile, columns)
    if profile.result_headers:
        series = _by_pattern(grid, free, profile.result_headers)
    else:
        series = _by_header(grid, free, contents, knows)
    used = {index for each in series for (index,) in each.columns.values()}
    if not profile.only_these_columns:
        shared = [index for index in free if index not in used]
        columns |= recognised_columns(grid, shared, columns)
    if not series or columns.get("result"):
        raise missing_column("parameter", grid)
    _take_row_of_units(grid, series, columns, contents)
    contents.skipped += set_aside_summaries(grid, columns)
    results = [each.columns["result"][0] for each in series]
    contents.skipped += set_aside(
        grid, lambda row: not any(row.cells[index] for index in results), lambda row: _("The row holds no result.")
    )
    common, frames = long_frame(grid, columns), []
    for each in series:
        _check_per_cent(grid, each)
        frame = long_frame(grid, each.columns)
        if each.unit_below and "unit" not in frame.cells:
            frame.cells["unit"], frame.headers["unit"] = [each.unit_below] * len(grid.body), frame.headers["result"]
        if not is_known_unit(note := each.heading.note):
            units = frame.cells.get("unit") or common["unit"]
            if any(unit and unit != note for unit in set(units)):
                # With the unit given elsewhere, the brackets say what was measured: Nitrate (N).
                each.heading = Heading(grid.titles[each.columns["result"][0]])
        frame.cells["parameter"] = [each.heading.name] * len(grid.body)
        frame.units = [each.heading.note] * len(grid.body)
        frames.append(frame)
        contents.mapping += [Mapped(grid.headers[at], name, each.heading.name) for name, (at,) in each.columns.items()]
    return spread(common, frames)


def _by_pattern(grid: Grid, free: list[int], template: str) -> list[_Series]:
    pattern = r"\s*".join(map(re.escape, template.split())).replace(r"\*", ".*?")
    for name in ("parameter", "unit"):
        pattern = pattern.replace(rf"\{{{name}\}}", f"(?P<{name}>.+?)", 1)
    matches = ((index, re.fullmatch(pattern, grid.titles[index][:200], re.IGNORECASE)) for index in free)
    return [
        _Series(Heading(match["parameter"], match.groupdict().get("unit", "")), {"result": [index]})
        for index, match in matches
        if match
    ]


def _by_header(grid: Grid, free: list[int], contents: TableContents, knows: Knows) -> list[_Series]:
    headings = {index: parameter_heading(grid.titles[index], knows) for index in free}
    names = Counter(
        fold(heading.name)
        for index, heading in headings.items()
        if knows(heading.name) or not field_of(grid.titles[index])
    )

    def is_owner(text: str, index: int) -> bool:
        if fold(text) == fold(headings[index].name):
            return names[fold(text)] > 1  # alone, `pH (units)` holds results
        return fold(text) in names or (knows(text) and not is_known_unit(text) and not field_of(text))

    owned = {
        index: found
        for index in free
        if not knows(grid.titles[index]) and (found := _owned_field(grid.titles[index], partial(is_owner, index=index)))
    }
    fields = {index: owned[index][1] if index in owned else field_of(grid.titles[index]) for index in free}
    counts = Counter(
        name
        for index, name in fields.items()
        if index not in owned
        and (name != "uncertainty" or (knows(headings[index].name) and _is_bare(grid.titles[index])))
    )
    series: list[_Series] = []
    attached: list[tuple[str, str, int]] = []
    for index, heading in headings.items():
        name = fields[index]
        between = map(fields.get, range(series[-1].columns["result"][0] + 1, index)) if series else [None]
        follows = {None, "uncertainty"}.isdisjoint(between)
        if index in owned:
            attached.append((*owned[index], index))
        elif knows(heading.name) and not _is_field_here(name, grid.titles[index], counts, contents, follows):
            series.append(_Series(heading, {"result": [index]}))
        elif series and name and (name in _OF_ONE_PARAMETER or (name in {"unit", "k", "dof"} and counts[name] > 1)):
            attached.append((series[-1].heading.name, name, index))
        elif not name and _holds_results(heading, grid.column(index)):
            series.append(_Series(heading, {"result": [index]}))
    for owner, name, index in attached:
        owners = [each for each in series if fold(each.heading.name) == fold(owner)]
        if owners:
            nearest = next((each for each in reversed(owners) if each.columns["result"][0] < index), owners[0])
            nearest.columns.setdefault(name, [index])
        elif knows(owner) and any(grid.column(index)):
            raise _without_owner(grid, index)
    _check_sides(grid, series, {index: name for index, name in fields.items() if index not in owned})
    return series


def _check_sides(grid: Grid, series: list[_Series], fields: dict[int, str | None]) -> None:
    """Refuse columns of signs or uncertainties that seem to stand left of their results and name no parameter."""
    results = [each.columns["result"][0] for each in series]
    for name in sorted(_OF_ONE_PARAMETER):
        found = [index for index, each in fields.items() if each == name and index not in results]
        before_each = found and all(index + 1 in results for index in found)
        if before_each and found[-1] > results[0] and (name == "qualifier" or found[0] < results[0]):
            raise _without_owner(grid, found[-1])


def _without_owner(grid: Grid, index: int) -> Refusal:
    message = _(
        "It is not clear which results the column %(header)s belongs to. "
        "Name their parameter in its header, spelt as in theirs."
    )
    return Refusal(message % {"header": grid.headers[index]})


def _is_bare(title: str) -> bool:
    """Whether nothing in an uncertainty's header rules out a parameter of the same symbol."""
    heading = uncertainty_heading(title)
    return heading.unit not in {"%", "log10"} and heading.kind != "expanded"


def _is_field_here(
    name: str | None, title: str, counts: Counter[str | None], contents: TableContents, follows: bool
) -> bool:
    """Whether a header such as U, K, Tl or O2 means a field here, and not the parameter with that symbol."""
    if name == "uncertainty":
        if not _is_bare(title):
            return True
        if contents.profile.u_column:
            return contents.profile.u_column == "uncertainty"
        if not follows or counts[name] > 1:
            return follows
        raise Question(
            _("Does the column %(header)s hold an uncertainty or uranium?") % {"header": title},
            "u_column",
            {"uncertainty": _("the uncertainty of the column before it"), "uranium": _("results for uranium")},
        )
    if name == "oxygen":
        return split_heading(title).note in {"", "%", "vol%", "% v/v"}
    return title == "k" or name not in {None, "k", "lower", "upper"}


def _owned_field(title: str, is_owner: Callable[[str], bool]) -> tuple[str, str] | None:
    """The parameter and field of a header such as ``U(Pb)``, ``Pb U (%)`` or ``LOQ Pb``."""
    for text in (title, split_heading(title).name):
        parts = _WORD_BREAK.split(text[:200])
        for cut in range(1, len(parts)):
            first, second = " ".join(parts[:cut]).strip(), " ".join(parts[cut:]).strip()
            for owner, label in ((first, second), (second, first)):
                name, bare = field_of(label), _BRACKETED.sub(r"\1", owner)
                if name and name in _OF_ONE_PARAMETER | {"unit"} and fold(bare) and is_owner(bare):
                    return bare, name
    return None


def _holds_results(heading: Heading, cells: list[str]) -> bool:
    """Generous, since a misspelt parameter that went unseen could let a failing sample pass."""
    if heading.name == "#" or _NOT_MEASURED.fullmatch(fold(heading.name)):
        return False
    distinct = [cell for cell in dict.fromkeys(cells) if not is_placeholder(cell) and not LOOKS_LIKE_A_DATE.match(cell)]
    filled = distinct[:1000]
    results = sum(bool(looks_measured(cell) or answer_in(cell) or words.fold(cell) in _IN_WORDS) for cell in filled)
    results += sum(map(_has_its_unit, filled))
    return results * 4 >= len(filled) > 0 or bool(filled and heading.note and is_known_unit(heading.note))


def _has_its_unit(cell: str) -> bool:
    """As in `15 µg/L`. A sample's `1 l` is no result."""
    number, _space, unit = cell.rpartition(" ")
    return "/" in unit and looks_measured(number) and is_known_unit(unit)


def _take_row_of_units(
    grid: Grid, series: list[_Series], columns: dict[str, list[int]], contents: TableContents
) -> None:
    if not grid.body:
        return
    row = grid.body[0]
    units = [row.cells[each.columns["result"][0]].strip("()[]") for each in series]
    label = next((row.cells[index] for index in columns.get("sample", [])), "")
    written = [unit for unit in units if not is_placeholder(unit)]
    if not written or any(map(looks_measured, written)) or (label and field_of(label) not in {"unit", "sample"}):
        return
    if any(map(is_known_unit, written)):
        for each, unit in zip(series, units, strict=True):
            if unit in written and not each.heading.note:
                each.heading = Heading(each.heading.name, unit)
            elif unit in written and is_known_unit(unit):
                each.unit_below = unit
        for found in (columns, *(each.columns for each in series)):
            for index in (index for name in _WITH_A_UNIT for index in found.get(name, [])):
                if not is_placeholder(row.cells[index]) and row.cells[index] != grid.titles[index]:
                    grid.titles[index] += f" [{row.cells[index].strip('()[]')}]"
        grid.name_columns()
        contents.skipped.append(Skipped(grid.body.pop(0), _("The row gives the units.")))


def _check_per_cent(grid: Grid, series: _Series) -> None:
    for index in series.columns.get("uncertainty", []):
        heading = uncertainty_heading(grid.titles[index])
        if series.heading.note == "%" == heading.unit and not heading.says_relative:
            raise Refusal(
                _(
                    "The column %(header)s may hold percentage points or a share of the result. "
                    "Remove the unit from its header, and write a share with a per cent sign in each cell."
                )
                % {"header": grid.headers[index]}
            )
