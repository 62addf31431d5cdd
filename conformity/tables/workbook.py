"""XLSX, XLS and ODS."""

import datetime
import io
import zipfile
from decimal import Decimal

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables import limits
from conformity.tables.cell_formats import ERROR, PERCENT, special_cells
from conformity.tables.encodings import tidy
from conformity.tables.table import Number, Question, Row, Table


def read_workbook(content: bytes, name: str, sheet: str | None) -> Table:
    """Read ``sheet``, or else the one visible sheet that holds a table."""
    try:
        return _read(content, name, sheet)
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise Refusal(_("The workbook has a password. Save a copy without it.")) from None
    # Damage shows as an error of the ZIP, XML or workbook parser, or as a panic, which is no Exception.
    except BaseException as error:
        raise Refusal(_("The file is damaged or is not a workbook. Save it again as XLSX or CSV.")) from error


def _read(content: bytes, name: str, wanted: str | None) -> Table:
    if content.startswith(b"PK"):
        limits.check_unpacked_size(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()))
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    titles = [sheet.name for sheet in sheets if sheet.name.casefold() == wanted.casefold()] if wanted else visible
    if not titles:
        text = _("The workbook has no sheet %(sheet)s. Which sheet holds the results?") % {"sheet": wanted or ""}
        raise Question(text, "sheet", {title: title for title in visible})
    contents = {title: _rows(book, content, title) for title in titles}
    filled = [title for title, rows in contents.items() if sum(sum(map(bool, row.cells)) > 1 for row in rows) > 1]
    if len(filled) > 1:
        text = _("Several sheets hold tables. Which one holds the results?")
        raise Question(text, "sheet", {title: title for title in filled})
    chosen = filled[0] if filled else max(titles, key=lambda title: len(contents[title]))
    others = tuple(title for title in titles if title != chosen and contents[title])
    return Table(name, contents[chosen], sheet=chosen, other_sheets=others)


def _rows(book: CalamineWorkbook, content: bytes, title: str) -> list[Row]:
    special = special_cells(content, title)
    sheet = book.get_sheet_by_name(title)
    last_row, last_column = sheet.end or (0, 0)
    limits.check_sheet_extent(last_row + 1, last_column + 1)
    grid = sheet.to_python(skip_empty_area=False)
    # A sample's number is often one cell merged down all of its rows.
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
        for values in grid[top + 1 : bottom + 1]:
            if left < len(values) and any(value != "" for value in values):
                values[left] = grid[top][left]
    rows = []
    for index, values in enumerate(grid):
        cells = list(map(_text, values))
        for column, kind in special.get(index, ()):
            if kind == ERROR and column < len(cells):
                cells[column] = "#ERROR!"
            elif kind == PERCENT and column < len(cells) and isinstance(cells[column], Number):
                cells[column] = Number(f"{Decimal(cells[column]).scaleb(2):f}%")
        if any(cells):
            limits.check_cells(index + 1, cells)
            rows.append(Row(index + 1, cells))
    return rows


def _text(value: object) -> str:
    if isinstance(value, str):
        return tidy(value).strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # A spreadsheet shows 15 digits; what lies beyond them is binary noise, as in 0.1 + 0.2.
        number = Decimal(f"{value:.15g}")
        return Number(f"{number:f}" if abs(number.adjusted()) < 20 else number)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds")
    return str(value)
