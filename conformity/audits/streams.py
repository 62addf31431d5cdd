"""Lists that are worked out only as far as somebody reads them."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, Generic, TypeVar

T = TypeVar("T")

CHUNK = 120


class Stream(Generic[T]):
    """Lets ``page_of`` take its one slice from an iterator."""

    def __init__(self, rows: Iterable[T]) -> None:
        self._rows = rows

    def __getitem__(self, wanted: slice) -> list[T]:
        return list(islice(self._rows, wanted.start, wanted.stop))


def walk(rows: Any, *, newest_first: bool = True) -> Iterator[Any]:
    """A query set in the order of its ids, a few rows to each query."""
    order, beyond = ("-pk", "pk__lt") if newest_first else ("pk", "pk__gt")
    chunk = list(rows.order_by(order)[:CHUNK])
    yield from chunk
    while len(chunk) == CHUNK:
        chunk = list(rows.filter(**{beyond: chunk[-1].pk}).order_by(order)[:CHUNK])
        yield from chunk
