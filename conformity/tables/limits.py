"""How large a table may be. Each limit is far above real use, and is checked before the work it guards."""

from conformity.language import gettext as _
from conformity.refusal import Refusal

MEGABYTE = 1024 * 1024
MAX_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_COLUMNS = 2_000
MAX_SHEET_CELLS = 20_000_000
MAX_CELL_LENGTH = 32_767


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise Refusal(_("The file is larger than %(limit)s MB. Split it.") % {"limit": MAX_BYTES // MEGABYTE})


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise Refusal(
            _("The workbook unpacks to more than %(limit)s MB. Save the sheet of results as CSV.")
            % {"limit": MAX_UNPACKED_BYTES // MEGABYTE}
        )


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise Refusal(_("The table has more than %(limit)s rows. Split it.") % {"limit": MAX_ROWS})
    if columns > MAX_COLUMNS:
        raise Refusal(
            _("The table has more than %(limit)s columns. Delete those you do not need.") % {"limit": MAX_COLUMNS}
        )


def check_sheet_extent(rows: int, columns: int) -> None:
    """A sheet is loaded as a rectangle, so one stray cell far away costs as much as a full one."""
    check_extent(rows, columns)
    if rows * columns > MAX_SHEET_CELLS:
        raise Refusal(
            _("The sheet spans more than %(limit)s cells. Delete stray cells, or save it as CSV.")
            % {"limit": MAX_SHEET_CELLS}
        )


def check_cells(row: int, cells: list[str]) -> None:
    if max(map(len, cells)) > MAX_CELL_LENGTH:
        raise long_cell(row)


def long_cell(row: int) -> Refusal:
    return Refusal(
        _("Row %(row)s has a cell of more than %(limit)s characters. Shorten it, or close its quotation mark.")
        % {"row": row, "limit": MAX_CELL_LENGTH}
    )
