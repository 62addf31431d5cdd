"""A file's cells as text, before anything is known of their meaning, and what is asked where that is in doubt."""

from dataclasses import dataclass
from typing import NamedTuple

from conformity.language import gettext as _
from conformity.refusal import Refusal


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


class Question(Refusal):
    """Raised when a file can be read in two ways. ``option`` names the reading option that takes the answer.

    A page asks ``text`` and offers ``choices`` (value: label); a command prints them as options.
    """

    def __init__(self, text: str, option: str, choices: dict[str, str]) -> None:
        self.text, self.option, self.choices = text, option, choices
        flag = "--" + option.replace("_", "-")
        answers = [
            f'  {flag} "{value}"' if option in {"sheet", "column"} else f"  {flag} {value}  ({label})"
            for value, label in choices.items()
        ]
        super().__init__(text, options=[_("Answer with one of these options:"), *answers])
