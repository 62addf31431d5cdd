"""The kinds of column that a limit has. Each reads a typed cell, writes it, and loads what it wrote."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from conformity.engine import Catalog, DecimalMark, Limit, Term, parse_bound, parse_number, plain
from conformity.language import gettext as _
from conformity.library.parameters import check_cas_number
from conformity.library.sums import parse_sum, write_sum
from conformity.refusal import Refusal
from conformity.tables.dates import date_order, parse_moment

_MONTH_ALONE = re.compile(r"\d{4}\W+\w+\W*")


@dataclass(frozen=True)
class Notation:
    """What the meaning of a typed cell depends on."""

    catalog: Catalog
    decimal: DecimalMark | None
    date_order: str


@dataclass(frozen=True)
class Column:
    """Plain text. Its name is also that of the attribute of ``Limit``, the model's field and the API's."""

    name: str
    label: str
    group: str | None  # the title of its part of the limit's form; None keeps it off the form
    hint: str = ""
    headers: Mapping[str, str] = field(default_factory=dict)  # by language, what else a file may call it

    def parse(self, text: str, notation: Notation) -> object:
        return self.load(text)

    def load(self, stored: str) -> object:
        """It asks nothing of the catalog, so no later edit of a parameter can change a frozen limit."""
        return stored

    def write(self, limit: Limit) -> str:
        return as_text(getattr(limit, self.name))


class Phrase(Column):
    """Text that is shown in the reader's language, if it is a shipped one."""


class Phrases(Column):
    def load(self, stored: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, stored.split(";"))))

    def write(self, limit: Limit) -> str:
        return "; ".join(getattr(limit, self.name))


class CasNumber(Column):
    def parse(self, text: str, notation: Notation) -> str:
        return check_cas_number(text)


class ParameterClass(Column):
    def parse(self, text: str, notation: Notation) -> str:
        classes = sorted({name for parameter in notation.catalog for name in parameter.classes})
        return _one_of(classes, text)


@dataclass(frozen=True, kw_only=True)
class Choice(Column):
    labels: Mapping[str, str]  # by the members of the engine's enumeration
    only_for_sums: bool = False

    def load(self, stored: str) -> str:
        return _one_of(self.labels, stored)

    def write(self, limit: Limit) -> str:
        return "" if self.only_for_sums and not limit.is_sum else super().write(limit)


@dataclass(frozen=True, kw_only=True)
class Number(Column):
    check: Callable[[Decimal], Decimal]
    is_per_cent: bool = False

    def parse(self, text: str, notation: Notation) -> Decimal:
        return self.check(parse_number(text.rstrip("% ") if self.is_per_cent else text, notation.decimal))

    def load(self, stored: str) -> Decimal:
        return Decimal(stored)


class Bound(Column):
    """A number, and whether it is strict."""

    def parse(self, text: str, notation: Notation) -> tuple[Decimal | None, bool]:
        return parse_bound(text, upper=self.name == "upper", decimal=notation.decimal)

    def load(self, stored: str) -> tuple[Decimal | None, bool]:
        return parse_bound(stored, upper=self.name == "upper", decimal="point")

    def write(self, limit: Limit) -> str:
        return (limit.upper_text if self.name == "upper" else limit.lower_text) or ""


class Members(Column):
    def parse(self, text: str, notation: Notation) -> tuple[Term, ...]:
        def slug_of(name: str) -> str:
            return known.slug if (known := notation.catalog.find(name)) else name

        return parse_sum(text, slug_of, notation.decimal)

    def load(self, stored: str) -> tuple[Term, ...]:
        return parse_sum(stored, str, "point")

    def write(self, limit: Limit) -> str:
        return write_sum(getattr(limit, self.name))


class Count(Column):
    def load(self, stored: str) -> int:
        if not (match := re.fullmatch(r"([0-9]{1,6})(?:[.,]0)?", stored)):
            raise Refusal(_("“%(text)s” is not a number of times. Write a whole number.") % {"text": stored[:60]})
        return int(match[1])


class Day(Column):
    def parse(self, text: str, notation: Notation) -> datetime.date:
        """As in a file of results, but a limit begins and ends on a whole day, which may be in any year."""
        with suppress(ValueError):
            return self.load(text)
        with suppress(Refusal):
            day, time = parse_moment(text, notation.date_order or date_order([text]))
            if day and time in (None, datetime.time()) and not _MONTH_ALONE.fullmatch(text):
                return day
        raise Refusal(_("“%(text)s” is not a clear date. Write it like 2026-01-31.") % {"text": text[:60]})

    def load(self, stored: str) -> datetime.date:
        return datetime.date.fromisoformat(stored)


def as_text(value: object) -> str:
    return "" if value is None else plain(value) if isinstance(value, Decimal) else str(value)


def _one_of(choices: Iterable[str], text: str) -> str:
    for choice in choices:
        if choice.lower() == text.lower():
            return choice
    names = {"text": text[:60], "choices": ", ".join(choices)}
    raise Refusal(_("“%(text)s” is not known here. Choose from: %(choices)s.") % names)
