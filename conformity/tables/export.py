"""Lists as CSV and XLSX. Text that looks like a formula stays text, and negative numbers stay numbers."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain, islice
from typing import IO, Any

from conformity.documents import Json

_FORMULA_STARTS = "=+-@\t\r"
FORMULA_GUARD = re.compile(f"'[{re.escape(_FORMULA_STARTS)}]")
_SIGNED_NUMBER = re.compile(r"[+-](\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?")
# In finished CSV text: a cell that starts like a formula and is no plain negative number, or a Decimal's exponent.
_SUSPECT = re.compile(r'[-=+@\t\r](?:(?<=[, \n].)(?![\d.]+[,\n])|(?<=[, \n][^-])|(?<=["E].))')
_CHUNK = 200


def write_csv(file: IO[str], header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write to a text file opened with ``newline=""``. ``None`` is an empty cell, and an empty header is none."""
    remaining = chain([header] if header else [], rows)
    while chunk := list(islice(remaining, _CHUNK)):
        text = _csv_text(chunk)
        # Most chunks hold nothing to guard, and one search costs far less than a look at every cell.
        if _SUSPECT.search("\n" + text.replace("\r\n", "\n")):
            text = _csv_text([list(map(_guarded, row)) for row in chunk])
        file.write(text)


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """A download, with the byte-order mark by which Excel knows UTF-8."""
    file = io.StringIO(newline="")
    write_csv(file, header, rows)
    return file.getvalue().encode("utf-8-sig")


def _csv_text(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO(newline="")
    csv.writer(text).writerows(rows)
    return text.getvalue()


def _guarded(value: object) -> object:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if value is None or isinstance(value, int | float):
        return value
    text = str(value)
    if text and text.lstrip(" ")[:1] in _FORMULA_STARTS and not _SIGNED_NUMBER.fullmatch(text):
        return "'" + text
    return text


def xlsx_bytes(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """A workbook in which a ``Decimal`` is a number that shows its own decimal places, and a ``str`` is text."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True, "remove_timezone": True}) as book:
        sheet = book.add_worksheet()
        formats: Json = {}

        def shown_as(pattern: str) -> Any:
            if pattern not in formats:
                formats[pattern] = book.add_format({"num_format": pattern})
            return formats[pattern]

        bold = book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        for column, title in enumerate(map(str, header)):
            sheet.set_column(column, column, min(max(len(title) + 2, 16), 40))
            sheet.write_string(0, column, title, bold)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                if isinstance(value, Decimal) and _fits_a_cell(value):
                    places = len(f"{value:f}".partition(".")[2])
                    sheet.write_number(row, column, value, shown_as(f"{0:.{places}f}"))
                elif isinstance(value, int | float) and not isinstance(value, bool):
                    sheet.write_number(row, column, value)
                elif isinstance(value, datetime.date):
                    pattern = "yyyy-mm-dd hh:mm" if isinstance(value, datetime.datetime) else "yyyy-mm-dd"
                    sheet.write_datetime(row, column, value, shown_as(pattern))
                elif value is not None:
                    sheet.write_string(row, column, str(value))
    return file.getvalue()


def _fits_a_cell(value: Decimal) -> bool:
    """A spreadsheet's number keeps 15 digits; a longer one is written as text so as to lose none."""
    return value.is_finite() and len(value.as_tuple().digits) <= 15 and abs(value.adjusted()) < 16
