"""The shipped tables, and their texts in each language.

A table has a column for each written language. Cyrillic is made from ``sr``, unless ``sr_cyrl`` gives it.
"""

import csv
from functools import cache
from pathlib import Path

from conformity.language import get_language
from conformity.language.serbian import to_cyrillic

DATA = Path(__file__).parent / "data"


def data_rows(name: str) -> list[dict[str, str]]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def text_in(language: str, row: dict[str, str]) -> str:
    if language == "sr-cyrl":
        return row.get("sr_cyrl") or to_cyrillic(row["sr"], row["en"])
    return row["sr" if language == "sr-latn" else language]


def translations(table: str) -> dict[str, str]:
    """The table's texts in the active language, by their English."""
    return _translations(table, get_language())


@cache
def _translations(table: str, language: str) -> dict[str, str]:
    return {row["en"]: text_in(language, row) for row in data_rows(table)}
