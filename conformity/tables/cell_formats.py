"""Finds the cells whose bare value misleads: 12 % is stored as 0.12, and #DIV/0! reads as an empty cell."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.parsers import expat

from conformity.tables import limits

PERCENT, ERROR = "percent", "error"
_Cell = tuple[int, int, str]
# ECMA-376, 18.8.30: the built-in formats 0% and 0.00%.
_BUILT_IN_PERCENT = {"9", "10"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


def special_cells(content: bytes, sheet: str) -> dict[int, list[tuple[int, str]]]:
    """For each row's index, the index and kind of its special cells."""
    if content.startswith(b"PK"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        cells = _in_ods(archive, sheet) if "content.xml" in archive.namelist() else _in_xlsx(archive, sheet)
    else:
        cells = _in_xls(content, sheet)
    rows = defaultdict(list)
    for row, column, kind in cells:
        rows[row].append((column, kind))
    return rows


def _is_percent(number_format: str) -> bool:
    return "%" in _LITERAL.sub("", number_format)


def _plain(attributes: dict[str, str]) -> dict[str, str]:
    """Attributes without their namespaces, which differ between writers."""
    return {name.rpartition("}")[2]: value for name, value in attributes.items()}


def _elements(archive: zipfile.ZipFile, part: str, path: str) -> list[dict[str, str]]:
    if part not in archive.namelist():
        return []
    return [_plain(element.attrib) for element in ElementTree.fromstring(archive.read(part)).iterfind(path)]


def _in_xlsx(archive: zipfile.ZipFile, sheet: str) -> Iterator[_Cell]:
    formats = _elements(archive, "xl/styles.xml", "{*}numFmts/*")
    percent = _BUILT_IN_PERCENT | {each["numFmtId"] for each in formats if _is_percent(each["formatCode"])}
    styles = _elements(archive, "xl/styles.xml", "{*}cellXfs/*")
    percent_styles = {str(index) for index, style in enumerate(styles) if style.get("numFmtId") in percent}
    (link,) = (each["id"] for each in _elements(archive, "xl/workbook.xml", "{*}sheets/*") if each["name"] == sheet)
    (part,) = (each["Target"] for each in _elements(archive, "xl/_rels/workbook.xml.rels", "*") if each["Id"] == link)
    found: list[_Cell] = []
    row = column = height = width = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, height, width
        tag = tag.rpartition(":")[2]
        if tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif tag == "c":
            column += 1
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                row, column = int(reference[len(letters) :]), 0
                for letter in letters.upper():
                    column = column * 26 + ord(letter) - ord("A") + 1
            if attributes.get("t") == "e":
                found.append((row - 1, column - 1, ERROR))
            elif attributes.get("s", "0") in percent_styles:
                found.append((row - 1, column - 1, PERCENT))
        elif tag in {"v", "is"} and (row > height or column > width):
            height, width = max(row, height), max(column, width)
            limits.check_sheet_extent(height, width)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(archive.open(part[1:] if part.startswith("/") else f"xl/{part}"))
    return iter(found)


def _in_ods(archive: zipfile.ZipFile, sheet: str) -> Iterator[_Cell]:
    row, inside = 0, False
    for event, element in ElementTree.iterparse(archive.open("content.xml"), ("start", "end")):
        if event == "start" and element.tag.endswith("}table"):
            inside = _plain(element.attrib).get("name") == sheet
        elif event == "end" and element.tag.endswith("}table-row"):
            if inside:
                rows, column = range(row, row + int(_plain(element.attrib).get("number-rows-repeated", 1))), 0
                for cell in (_plain(cell.attrib) for cell in element):
                    columns = range(column, column + int(cell.get("number-columns-repeated", 1)))
                    if kind := {"percentage": PERCENT, "error": ERROR}.get(cell.get("value-type", "")):
                        limits.check_sheet_extent(rows.stop, columns.stop)
                        yield from ((down, across, kind) for down in rows for across in columns)
                    column = columns.stop
                row = rows.stop
            element.clear()


def _in_xls(content: bytes, title: str) -> Iterator[_Cell]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    percent = {key for key, each in book.format_map.items() if _is_percent(each.format_str or "")}
    for row, cells in enumerate(book.sheet_by_name(title).get_rows()):
        for column, cell in enumerate(cells):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                yield row, column, ERROR
            elif cell.ctype == xlrd.XL_CELL_NUMBER and book.xf_list[cell.xf_index].format_key in percent:
                yield row, column, PERCENT
