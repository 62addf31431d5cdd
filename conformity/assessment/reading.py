"""The reading step: a table and its options in, records and an account of the rest out."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import repeat
from pathlib import Path

from conformity import engine, tables
from conformity.assessment.cells import CellReader
from conformity.assessment.crosstab import OF_A_SAMPLE, has_parameters_down, read_crosstab
from conformity.assessment.decimal_mark import choose_decimal_mark
from conformity.assessment.fields import FIELDS
from conformity.assessment.findings import Mapped, Skipped, TableContents
from conformity.assessment.frame import Frame, free_columns, named_columns, recognised_columns
from conformity.assessment.grid import Grid, Knows, apply_filters, find_grid, join_samples, recognise, set_aside
from conformity.assessment.headers import field_of
from conformity.assessment.long import read_long
from conformity.assessment.profile import Profile, check_among, shipped_profiles
from conformity.assessment.wide import read_wide
from conformity.engine import Catalog, Specification
from conformity.engine.words import is_placeholder
from conformity.language import gettext as _
from conformity.language import ngettext
from conformity.refusal import Refusal
from conformity.tables import Number, Row, Table

_SIGNS = frozenset("<>")


def read_table(
    table: Table,
    profile: Profile | None = None,
    *,
    specification: Specification | None = None,
    catalog: Catalog | None = None,
    samples: Table | None = None,
) -> TableContents:
    """Read a table's results. A profile without a name is laid over the shipped one that the headers show, if any.

    The specification and the catalog tell which headers name parameters. ``samples`` is the second file of a format
    that has one. Raises ``Question`` where two readings remain, and ``Refusal`` where there is none.
    """
    profile = profile or Profile()
    if not profile.name and (shipped := recognise(table)):
        profile = profile.over(shipped)
    taught = set(map(engine.name_key, profile.names))

    def knows(name: str) -> bool:
        return engine.name_key(name) in taught or engine.identify(name, specification, catalog) is not None

    contents = TableContents(profile)
    grid = find_grid(table, profile, knows)
    if samples is not None and profile.sample_file:
        join_samples(grid, samples, profile.sample_file["key"])
    elif profile.sample_file:
        note = _("Without its %(name)s file, samples have no dates, and quality control may be taken for samples.")
        contents.notes.append(note % {"name": profile.sample_file["samples"]})
    if table.other_sheets:
        contents.notes.append(_("Sheets not read: %(sheets)s.") % {"sheets": ", ".join(table.other_sheets)})
    frame = _frame(grid, contents, knows)
    if specification and catalog:
        _prefer_names_to_slugs(frame, specification, catalog)
    return _finish(frame, table, contents, specification, grid.overflowing)


def read_file(
    path: Path,
    profile: Profile | None = None,
    *,
    specification: Specification | None = None,
    catalog: Catalog | None = None,
) -> TableContents:
    """``read_table`` for a file on disk, with the other file of a two-file format if it lies beside it."""
    profile = profile or Profile()
    results_file, samples_file = paired_files(path, profile)
    results = tables.read(results_file, encoding=profile.encoding, sheet=profile.sheet)
    samples = tables.read(samples_file, encoding=profile.encoding, sheet=profile.sheet) if samples_file else None
    return read_table(results, profile, specification=specification, catalog=catalog, samples=samples)


def paired_files(path: Path, profile: Profile) -> tuple[Path, Path | None]:
    """The file of results and, in a format that has one, the file of samples. ``path`` may be either."""
    for pair in (each.sample_file for each in (profile, *shipped_profiles().values()) if each.sample_file):
        if beside := _renamed(path, pair["results"], pair["samples"]):
            return path, beside
        if beside := _renamed(path, pair["samples"], pair["results"]):
            return beside, path
    return path, None


def _renamed(path: Path, part: str, other: str) -> Path | None:
    name = path.name.lower()
    if part.lower() not in name or not path.is_file():
        return None
    wanted = name.replace(part.lower(), other.lower())
    return next((each for each in path.parent.iterdir() if each.name.lower() == wanted), None)


def read_entries(
    entries: Sequence[Mapping[str, object]],
    profile: Profile | None = None,
    *,
    specification: Specification | None = None,
) -> TableContents:
    """Read results given as ``{field: value}``, as the API takes them. Rows are numbered from 1."""
    names = list(dict.fromkeys(["parameter", "result", *(name for entry in entries for name in entry)]))
    check_among(names, FIELDS)
    rows = [Row(number, [_text(entry.get(name)) for name in names]) for number, entry in enumerate(entries, 1)]
    for row in rows:
        tables.limits.check_cells(row.number, row.cells)
    cells = {name: [row.cells[index] for row in rows] for index, name in enumerate(names)}
    frame = Frame([row.number for row in rows], cells, {name: [name] * len(rows) for name in names})
    contents = TableContents(profile or Profile(), headers=names, mapping=[Mapped(name, name) for name in names])
    return _finish(frame, Table("", rows), contents, specification, set())


def _text(value: object) -> str:
    if isinstance(value, int | float | Decimal | Number):
        return Number(value)
    return "" if value is None else str(value).strip()


def _frame(grid: Grid, contents: TableContents, knows: Knows) -> Frame:
    profile = contents.profile
    contents.layout = layout = profile.layout or _layout(grid, profile, knows)
    if layout != "crosstab":
        titles = grid.titles
        contents.skipped += set_aside(
            grid, lambda row: row.cells == titles, lambda row: _("The row repeats the header.")
        )
    contents.skipped += apply_filters(grid, profile)
    # In a crosstab, what the profile names for a sample's details are the labels of rows.
    named = {name: each for name, each in profile.columns.items() if layout != "crosstab" or name not in OF_A_SAMPLE}
    columns = named_columns(grid, replace(profile, columns=named))
    if layout != "wide" and not profile.only_these_columns:
        columns |= recognised_columns(grid, free_columns(grid, profile, columns), columns)
    if layout == "wide":
        frame = read_wide(grid, columns, contents, knows)
    elif layout == "crosstab":
        frame = read_crosstab(grid, columns, contents, knows)
    else:
        frame = read_long(grid, columns, contents)
    contents.headers = grid.headers
    contents.mapping[:0] = [Mapped(grid.headers[index], name) for name, indexes in columns.items() for index in indexes]
    used = {each.header for each in contents.mapping}
    contents.unused = [
        header
        for index, header in enumerate(grid.headers)
        if header not in used and (grid.titles[index] or any(grid.column(index)))
    ]
    if not profile.only_these_columns:
        _check_unused_units(grid, frame, contents)
    contents.skipped += [Skipped(row, _("The row is above the header.")) for row in grid.above]
    contents.skipped.sort()
    return frame


def _prefer_names_to_slugs(frame: Frame, specification: Specification, catalog: Catalog) -> None:
    """If the specification's "Nitrate" means nitrate as N, read the file's "nitrate" so too, and not as the slug."""
    rivals = (each.name for each in specification.limits if catalog.get(each.name.lower()))
    names = {name.lower(): name for name in rivals if engine.identify(name, specification, catalog) != name.lower()}
    if names:
        frame.cells["parameter"] = [names.get(name, name) for name in frame["parameter"]]


def _check_unused_units(grid: Grid, frame: Frame, contents: TableContents) -> None:
    """An uncertainty or a reporting limit is read in its result's unit, so a column that says otherwise matters."""
    for index in free_columns(grid, contents.profile, {}):
        if grid.headers[index] not in contents.unused:
            continue
        words = re.findall(r"[^\W_]+", grid.titles[index])
        others = [word for word in words if field_of(word) != "unit"]
        name = field_of(" ".join(others)) if len(others) < len(words) else None
        if name not in {"uncertainty", "reporting_limit"} or name not in frame.cells:
            continue
        stated = dict(zip((row.number for row in grid.body), grid.column(index), strict=True))
        units = [own or above for own, above in zip(frame["unit"], frame.units or repeat(""), strict=False)]
        for other, unit, cell in set(zip([stated[row] for row in frame.rows], units, frame[name], strict=True)):
            if is_placeholder(other) or is_placeholder(cell) or cell.endswith(other):
                continue
            step = engine.unit_conversion(other, unit)
            if step is None or step.factor != 1:
                message = _(
                    "The column %(header)s says “%(stated)s”, but the result is in “%(unit)s”. "
                    "Give both in one unit, or write a per cent sign after each relative uncertainty."
                )
                raise Refusal(message % {"header": grid.headers[index], "stated": other[:60], "unit": unit[:60]})


def _layout(grid: Grid, profile: Profile, knows: Knows) -> str:
    fields = {*map(field_of, grid.titles), *profile.constants, *filter(profile.columns.get, profile.columns)}
    if profile.result_headers:
        return "wide"
    if "parameter" not in fields:
        return "crosstab" if "result" not in fields and has_parameters_down(grid, knows) else "wide"
    has_sample_column = (
        "sample" in map(field_of, grid.titles) or grid.find(str(profile.columns.get("sample"))) is not None
    )
    return "long" if "result" in fields or has_sample_column else "crosstab"


def _finish(
    frame: Frame, table: Table, contents: TableContents, specification: Specification | None, overflowing: set[int]
) -> TableContents:
    profile = contents.profile
    _apply_codes(frame, profile)
    if contents.layout != "long":
        _drop_blanks(frame, table, contents)
    if not frame.rows:
        reasons = dict.fromkeys(reason for _row, reason in contents.skipped)
        raise Refusal(_("There are no results under the header. Check the file and its profile."), *list(reasons)[:5])
    decimal = choose_decimal_mark(frame, table, profile.decimal, contents.notes)
    required = [limit.text for limit in specification.limits if limit.text] if specification else []
    contents.records = CellReader(frame, contents, decimal, (*profile.answers, *required)).records(overflowing)
    contents.problems = sorted(dict.fromkeys(contents.problems), key=lambda problem: problem.row)
    return contents


def _apply_codes(frame: Frame, profile: Profile) -> None:
    for name, codes in profile.codes.items():
        if name in frame.cells:
            meanings = {code.casefold(): meaning for code, meaning in codes.items()}
            frame.cells[name] = [meanings.get(cell.casefold(), cell) for cell in frame.cells[name]]
    for name, constant in profile.constants.items():
        if name == "unit" and frame.units:
            frame.units = [
                unit or ("" if own else constant) for unit, own in zip(frame.units, frame[name], strict=True)
            ]
        else:
            frame.cells[name] = [cell or constant for cell in frame[name]]


def _drop_blanks(frame: Frame, table: Table, contents: TableContents) -> None:
    """Where every parameter has a cell for every sample, a blank one was not requested."""
    no_data = engine.words.UNCLEAR if contents.profile.nd == "no-result" else frozenset()
    blanks = {cell for cell in set(frame["result"]) if is_placeholder(cell) or cell.lower() in no_data}
    wanted = [
        cell not in blanks or sign in _SIGNS for cell, sign in zip(frame["result"], frame["qualifier"], strict=True)
    ]
    if count := wanted.count(False):
        emptied = set(frame.rows)
        frame.keep(wanted)
        emptied.difference_update(frame.rows)
        contents.skipped += [Skipped(row, _("The row holds no result.")) for row in table.rows if row.number in emptied]
        contents.skipped.sort()
        note = ngettext("%(count)s cell holds no result.", "%(count)s cells hold no result.", count)
        contents.notes.append(note % {"count": count})
