"""Reading the whole database while people work, even where someone has put nonsense into it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import DatabaseError, DataError, connection, models, transaction

from conformity.refusal import Refusal

K = TypeVar("K")
T = TypeVar("T")

#: What a row that was written behind the application's back can raise when it is read.
DAMAGE = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, ObjectDoesNotExist, Refusal, DataError)


@contextmanager
def consistent_view() -> Iterator[None]:
    """Every query inside sees the database as it stood at one moment, and no writer waits. Write nothing inside."""
    if connection.in_atomic_block:
        yield
        return
    with connection.cursor():
        mode = getattr(connection, "transaction_mode", None)
    # SQLite's transactions are otherwise IMMEDIATE, which takes the one write lock.
    connection.transaction_mode = None  # type: ignore[attr-defined]
    try:
        with transaction.atomic():
            with connection.cursor() as cursor:
                if connection.vendor == "postgresql":
                    cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                    cursor.execute("SELECT 1")
                else:
                    cursor.execute("SELECT count(*) FROM sqlite_master")
            yield
    finally:
        connection.transaction_mode = mode  # type: ignore[attr-defined]


def among(field: str, ids: Collection[int]) -> models.Q:
    """A run of ids is asked for as a range, for which PostgreSQL takes the index even before it has statistics."""
    if ids and (last := max(ids)) - (first := min(ids)) + 1 == len(set(ids)):
        return models.Q(**{f"{field}__gte": first, f"{field}__lte": last})
    return models.Q(**{f"{field}__in": ids})


def read_around_damage(read: Callable[[Sequence[K]], Iterable[T]], ids: Sequence[K], lost: Callable[[K], T]) -> list[T]:
    """What ``read`` gives for these ids, with ``lost(id)`` in the place of each that cannot be read."""
    try:
        return list(read(ids))
    except (*DAMAGE, DatabaseError) as error:
        # Text that is not UTF-8 is an error of the database to SQLite's driver. Any other such error is no row's fault.
        if not isinstance(error, DAMAGE) and "decode" not in str(error):
            raise
    if len(ids) == 1:
        return [lost(ids[0])]
    half = len(ids) // 2
    return read_around_damage(read, ids[:half], lost) + read_around_damage(read, ids[half:], lost)


def misshapen(model: type[models.Model]) -> set[int]:
    """Ids of SQLite rows with a malformed date or boolean. Django reads some as empty, so no digest shows them."""
    if connection.vendor != "sqlite":
        return set()
    tests = []
    for field in model._meta.concrete_fields:
        if isinstance(field, models.DateField):
            tests.append(f'("{field.column}" IS NOT NULL AND "{field.column}" NOT GLOB \'[0-9]???-??-??*\')')
        elif isinstance(field, models.BooleanField):
            tests.append(f'"{field.column}" NOT IN (0, 1)')
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT id FROM {model._meta.db_table} WHERE {' OR '.join(tests) or 0}")
        return {pk for (pk,) in cursor.fetchall()}
