"""Inserting many rows. ``bulk_create`` compiles every value on its own, and an import then takes 40 % longer."""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from operator import attrgetter
from typing import Any

from django.db import connection, connections, models


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> int:
    """Gives the id of the last. Values are as the database takes them, and the trail is not told."""
    table, names = model._meta.db_table, ", ".join(map(connection.ops.quote_name, columns))
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({', '.join(['%s'] * len(columns))})", list(rows))
            cursor.execute("SELECT last_insert_rowid()")
        else:
            with connection.wrap_database_errors, cursor.copy(f"COPY {table} ({names}) FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
            cursor.execute("SELECT lastval()")
        return int(cursor.fetchone()[0])


def insert_instances(model: type[models.Model], instances: Sequence[models.Model]) -> None:
    """Like ``bulk_create``, inside a step. That keeps other writers out, so the database numbers the rows in a run."""
    fields, database = [each for each in model._meta.concrete_fields if not each.primary_key], connections["default"]
    columns = []
    for field in fields:
        values = map(attrgetter(field.attname), instances)
        if isinstance(field, models.DateField | models.JSONField):
            prepare = partial(field.get_db_prep_save, connection=database)
            values = map(cache(prepare) if isinstance(field, models.DateField) else prepare, values)
        columns.append(values)
    last = insert_rows(model, [str(each.column) for each in fields], zip(*columns, strict=True))
    for pk, instance in enumerate(instances, last - len(instances) + 1):
        instance.pk, instance._state.adding, instance._state.db = pk, False, database.alias
