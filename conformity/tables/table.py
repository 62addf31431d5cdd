"""A file's cells as text, before anything is known of their meaning."""

from dataclasses import dataclass
from typing import NamedTuple


class Number(str):
    """A cell that a workbook holds as a number. Its point is a decimal point, whatever the text cells use."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """The rows that hold anything, numbered as a spreadsheet shows them. Cells are trimmed; rows may be ragged."""

    name: str
    rows: list[Row]
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    other_sheets: tuple[str, ...] = ()


def column_letter(index: int) -> str:
    """The spreadsheet's name for the column at ``index``, counted from 0."""
    higher, last = divmod(index, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + last)
