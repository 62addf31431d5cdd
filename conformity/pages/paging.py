"""The one way of paging. A list is never counted, since counting a million rows takes longer than showing fifty."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest

T = TypeVar("T")
M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Page(Generic[T]):
    rows: list[T]
    number: int
    has_next: bool

    def __iter__(self) -> Iterator[T]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)


def read_page(rows: Iterable[T], size: int, number: int = 1) -> Page[T]:
    """A page of an ordered query set, or of any other rows. One row more is read to see if another page follows."""
    first, end = (number - 1) * size, number * size + 1
    found = list(rows[first:end] if isinstance(rows, QuerySet) else islice(rows, first, end))
    return Page(found[:size], number, len(found) > size)


def page_of(request: HttpRequest, rows: Iterable[T], size: int = 50) -> Page[T]:
    """The page that ``?page=`` names."""
    asked = request.GET.get("page", "")
    return read_page(rows, size, max(int(asked), 1) if asked.isdecimal() and len(asked) < 10 else 1)


def page_by_page(rows: QuerySet[M], *, newest_first: bool = True, size: int = 120) -> Iterator[M]:
    """Rows in the order of their ids, for a list that is sifted or merged in Python and seldom read to its end."""
    order, beyond = ("-pk", "pk__lt") if newest_first else ("pk", "pk__gt")
    page = read_page(rows.order_by(order), size)
    yield from page
    while page.has_next:
        page = read_page(rows.filter(**{beyond: page.rows[-1].pk}).order_by(order), size)
        yield from page
