"""Inserting many rows. ``bulk_create`` compiles every value on its own, which doubles the time of an import."""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from operator import attrgetter
from typing import Any

from django.db import connection, connections, models

from conformity.batching import batches

#: SQLite takes 32,766 values in a statement.
_MOST_VALUES = 30_000


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[int]:
    """The new ids, in the order of the rows. Values are given as the database takes them. The trail is not told."""
    names, marks = ", ".join(map(connection.ops.quote_name, columns)), f"({', '.join(['%s'] * len(columns))})"
    ids: list[int] = []
    with connection.cursor() as cursor:
        for batch in batches(rows, _MOST_VALUES // len(columns)):
            cursor.execute(
                f"INSERT INTO {model._meta.db_table} ({names}) VALUES {', '.join([marks] * len(batch))} RETURNING id",
                [value for row in batch for value in row],
            )
            ids += sorted(pk for (pk,) in cursor.fetchall())
    return ids


def insert_instances(model: type[models.Model], instances: Sequence[models.Model]) -> None:
    """Like ``bulk_create``, where every foreign key has its id already."""
    fields, database = [each for each in model._meta.concrete_fields if not each.primary_key], connections["default"]
    columns = []
    for field in fields:
        values, prepare = (
            map(attrgetter(field.attname), instances),
            partial(field.get_db_prep_save, connection=database),
        )
        if isinstance(field, models.DateField | models.JSONField):
            values = map(cache(prepare) if isinstance(field, models.DateField) else prepare, values)
        columns.append(values)
    ids = insert_rows(model, [str(each.column) for each in fields], zip(*columns, strict=True))
    for instance, pk in zip(instances, ids, strict=True):
        instance.pk, instance._state.adding, instance._state.db = pk, False, database.alias
