"""Text with a separator between its cells."""

import csv
import io
import re
from functools import cache
from itertools import islice

from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables import limits
from conformity.tables.encodings import decode
from conformity.tables.export import FORMULA_GUARD
from conformity.tables.table import Row, Table

_SEPARATORS = "\t;|,"
_RARE_SEPARATORS = ":~^ "
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[ \t;,]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LINE_END = re.compile("[\r\n]")
_QUOTED = re.compile(r'"[^"]*"')
_COMMA_IN_TEXT = re.compile(r"(?<=\d),(?=\d)|, ")


def read_delimited(content: bytes, name: str, encoding: str | None) -> Table:
    text, encoding = decode(content, encoding)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise Refusal(_("The file is a web page or XML. Open it in a spreadsheet and save it as XLSX or CSV."))
    limits.check_extent(max(text.count("\n"), text.count("\r")), 0)
    text = text.replace("\r\r\n", "\n")
    # Excel hides its own sep= line, so that line gets no row number.
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    if '" ' in text and separator != " ":
        text = re.sub(f'" +(?=[{re.escape(separator)}\r\n]|$)', '"', text)
    rows = _rows(text, separator)
    if "'" in text and FORMULA_GUARD.search(text):
        rows = [
            Row(row.number, [cell[1:] if FORMULA_GUARD.match(cell) else cell for cell in row.cells]) for row in rows
        ]
    return Table(name, rows, encoding=encoding, separator=separator)


def _separator(text: str) -> str:
    """Of the marks found on most lines, one that cuts them all alike, or else the most frequent."""
    lines = list(islice(filter(str.strip, _LINE_END.split(_QUOTED.sub("x", text[:200_000]))), 200))
    counts = {mark: [line.count(mark) for line in lines] for mark in _SEPARATORS + _RARE_SEPARATORS}
    even = [mark for mark, each in counts.items() if len(set(each)) == 1 and each[0]]
    if even and not any(counts[mark][0] for mark in _SEPARATORS):
        return even[0]
    reach = {mark: sum(map(bool, counts[mark])) for mark in _SEPARATORS}
    # Commas inside numbers and sentences do not count.
    bare = _COMMA_IN_TEXT.sub("", "\n".join(lines))
    return max(
        (mark for mark in _SEPARATORS if reach[mark] * 2 > max(reach.values())),
        key=lambda mark: (mark in even and counts[mark][0] > 1, bare.count(mark)),
        default=",",
    )


def _rows(text: str, separator: str) -> list[Row]:
    # Strict, because a quotation mark left open would swallow the rows after it.
    records = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    may_have_long_cells = '"' in text or max(map(len, text.split("\n"))) > limits.MAX_CELL_LENGTH
    # Equal cells become one object, which saves a large file most of its memory.
    strip = cache(str.strip)
    rows, number = [], 0
    try:
        for number, record in enumerate(records, 1):
            if len(record) > limits.MAX_COLUMNS:
                limits.check_extent(number, max((index for index, cell in enumerate(record, 1) if cell), default=0))
                del record[limits.MAX_COLUMNS :]
            cells = list(map(strip, record))
            if any(cells):
                if may_have_long_cells:
                    limits.check_cells(number, cells)
                rows.append(Row(number, cells))
    except csv.Error as error:
        if "field limit" in str(error):
            raise limits.long_cell(number + 1) from None
        raise Refusal(
            _("Row %(row)s has a quotation mark that is not closed at the end of its cell. Close or remove it.")
            % {"row": number + 1}
        ) from None
    return rows
