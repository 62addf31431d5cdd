"""A crosstab has a row for each parameter, and a column for each sample."""

import re

from conformity.assessment.findings import Mapped, TableContents
from conformity.assessment.frame import Frame, free_columns, long_frame, spread
from conformity.assessment.grid import Grid, Knows, looks_measured, set_aside
from conformity.assessment.headers import field_of, fold
from conformity.assessment.headings import parameter_heading, unit_in
from conformity.assessment.long import missing_column, take_row_of_units
from conformity.engine import is_known_unit
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables import Row

OF_A_SAMPLE = ("sample", "date", "time", "sampling_point", "condition", "oxygen")
_RATIO = re.compile(r"[^\W\d] ?/")  # as in mg/L; other brackets are part of a sample's name
_NOT_A_SAMPLE = re.compile("cas(n[or]|number|broj)?|n[or]|rbr?|rednibroj|lp|min|max|limit|lod|mdl|mean|average")


def has_parameters_down(grid: Grid, knows: Knows) -> bool:
    """Whether the first column names parameters, whatever its own header says, and no other header does."""
    names = [knows(parameter_heading(row.cells[0], knows).name) for row in grid.body[:50]]
    return sum(names) * 2 >= len(names) > 0 and not any(
        knows(parameter_heading(each, knows).name) for each in grid.titles
    )


def read_crosstab(grid: Grid, columns: dict[str, list[int]], contents: TableContents, knows: Knows) -> Frame:
    if not columns.get("parameter"):
        columns |= {name: [] for name, indexes in columns.items() if indexes == [0]} | {"parameter": [0]}
    labels = _labelled_rows(grid, contents)
    _set_aside_further_tables(grid, labels, contents)
    samples = _sample_columns(grid, columns, labels, contents)
    has_samples_across = len(samples) > 1 and not columns.get("sample")
    # Without a sign of samples across, this is a long table whose column of results has an unknown name.
    if not samples or not (contents.profile.layout or "sample" in labels or has_samples_across):
        raise missing_column("result", grid)
    _check_among_samples(grid, columns, samples, contents)
    titles = grid.titles
    take_row_of_units(grid, columns, contents)
    contents.skipped += set_aside(
        grid, lambda row: not any(row.cells[index] for index in samples), lambda row: _("The row holds no result.")
    )
    frames = []
    for index in samples:
        frame = long_frame(grid, {"result": [index]})
        details = {"sample": titles[index]} | {name: _cell(row, index) for name, (row, _at) in labels.items()}
        frame.cells |= {name: [cell] * len(grid.body) for name, cell in details.items()}
        frame.headers |= dict.fromkeys(details, frame.headers["result"])
        if _RATIO.search(unit := unit_in(grid.titles[index])) and is_known_unit(unit):
            frame.units = [unit] * len(grid.body)
        frames.append(frame)
        contents.mapping.append(Mapped(grid.headers[index], "result"))
    contents.mapping += [Mapped(row.cells[at], name) for name, (row, at) in labels.items()]
    grid.above = [row for row in grid.above if all(row is not used for used, _at in labels.values())]
    shared = long_frame(grid, columns)
    if not columns.get("unit"):
        headings = [parameter_heading(name, knows) for name in shared["parameter"]]
        shared.cells |= {"parameter": [each.name for each in headings], "unit": [each.note for each in headings]}
    return spread(shared, frames)


def _check_among_samples(
    grid: Grid, columns: dict[str, list[int]], samples: list[int], contents: TableContents
) -> None:
    """Refuse a column, such as an uncertainty, that belongs to one sample: it would be applied to all, or lost."""
    shared = [index for name in ("uncertainty", "qualifier") for index in columns.get(name, [])]
    among = [index for index in shared if samples[0] < index < samples[-1]]
    for index in free_columns(grid, contents.profile, columns):
        name = field_of(grid.titles[index])
        is_second = name in {"uncertainty", "qualifier"} and columns.get(name) and samples[0] < index < samples[-1]
        is_nameless = not grid.titles[index] and index - 1 in samples and any(map(looks_measured, grid.column(index)))
        if index not in samples and (is_second or is_nameless):
            among.append(index)
    if among:
        message = _(
            "The column %(header)s seems to belong to one sample. Head a replicate with its sample's number, "
            "and put a sign or an uncertainty in the result's own cell: <0.5, 9.2 ± 1.4."
        )
        raise Refusal(message % {"header": grid.headers[min(among)]})


def _cell(row: Row, index: int) -> str:
    return row.cells[index] if index < len(row.cells) else ""


def _labelled_rows(grid: Grid, contents: TableContents) -> dict[str, tuple[Row, int]]:
    """The rows around the header that give each sample's number, date or point, and where their labels stand."""
    named = {fold(str(label)): name for name, label in contents.profile.columns.items() if name in OF_A_SAMPLE}
    found: dict[str, tuple[Row, int]] = {}
    for row in [*grid.above, *grid.body[:3]]:
        for at, cell in enumerate(row.cells):
            # A laboratory often puts its own name first: "ACME Sample number".
            name = named.get(fold(cell)) or field_of(cell) or field_of(cell.partition(" ")[2] if ":" in cell else "")
            wanted = fold(cell) in named or name not in named.values()
            if row in grid.body[:3] and name == "oxygen":
                continue
            if name and name in OF_A_SAMPLE and wanted and name not in found and any(row.cells[at + 1 :]):
                found[name] = row, at
    grid.body = [row for row in grid.body if all(row is not used for used, _at in found.values())]
    return found


def _set_aside_further_tables(grid: Grid, labels: dict[str, tuple[Row, int]], contents: TableContents) -> None:
    """Below a second block of labels the columns are other samples, most often those of quality control."""
    marks = {(at, row.cells[at]) for row in grid.above for _row, at in labels.values() if _cell(row, at)}
    marks |= {(at, title) for at, title in enumerate(grid.titles) if field_of(title) == "parameter"}
    start = next((row for row in grid.body if any(row.cells[at] == label for at, label in marks)), None)
    if start is None:
        return
    names = {title for title in grid.titles if title and not field_of(title)}
    if "sample" in labels:
        row, at = labels["sample"]
        names = set(filter(None, row.cells[at + 1 :]))
    own = {name for name in names if not _NOT_A_SAMPLE.fullmatch(fold(name))}
    head = [row for row in grid.body if row.number >= start.number][: len(grid.above) + len(labels) + 1]
    if own and any(own.issubset(row.cells) for row in head):
        message = _("Row %(row)s begins a second table of the same samples. Put their results under one header.")
        raise Refusal(message % {"row": start.number})
    reason = _("The row belongs to another table, which begins in row %(row)s.") % {"row": start.number}
    contents.skipped += set_aside(grid, lambda row: row.number >= start.number, lambda row: reason)


def _sample_columns(
    grid: Grid, columns: dict[str, list[int]], labels: dict[str, tuple[Row, int]], contents: TableContents
) -> list[int]:
    free = free_columns(grid, contents.profile, columns)
    if "sample" in labels:
        row, at = labels["sample"]
        return [index for index in free if index > at and _cell(row, index)]
    names = {
        title
        for index in free
        if (title := grid.titles[index])
        and not field_of(title)
        and not _NOT_A_SAMPLE.fullmatch(fold(title))
        and any(map(looks_measured, grid.column(index)))
    }
    return [index for index in free if grid.titles[index] in names]
