"""Tables as rows of plain values that SQLite and PostgreSQL both take.

No model is used, so a database of any earlier version can be read, and a row that was tampered with is kept as it is.
"""

import datetime as dt
import io
import json
import uuid
from collections.abc import Iterator
from typing import IO

from django.apps import apps
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from conformity.audits.backup.archive import DATABASE, Member, Table

ROWS_IN_A_PART = 2000
#: The list of migrations is kept apart, and nobody should be found signed in after a restore.
LEFT_OUT = {"django_migrations", "django_session"}


def applied_migrations() -> list[list[str]]:
    return sorted(list(key) for key in MigrationRecorder(connection).applied_migrations())


def own_tables() -> list[str]:
    """A database on a shared server may hold other programs' tables too."""
    labels = {"django", *(app.label for app in apps.get_app_configs()), *(app for app, _name in applied_migrations())}
    prefixes = tuple(f"{label}_" for label in labels)
    return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]


def describe_tables() -> dict[str, Table]:
    described: dict[str, Table] = {}
    with connection.cursor() as cursor:
        for table in sorted(set(own_tables()) - LEFT_OUT):
            cursor.execute(f"SELECT * FROM {_quoted(table)} LIMIT 0")
            columns = [column[0] for column in cursor.description]
            last_id = _last_id(table) if "id" in columns else None
            described[table] = {"columns": columns, "rows": row_count(table), "last_id": last_id}
    return described


def row_count(table: str) -> int:
    return _number(f"SELECT count(*) FROM {_quoted(table)}") or 0


def _last_id(table: str) -> int | None:
    """The id of a deleted draft must not come round again: the trail would take both for one record."""
    if connection.vendor == "postgresql":
        return _number("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))", table)
    return _number("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", table)


def parts_of(table: str, columns: list[str]) -> Iterator[Member]:
    # On SQLite the plus sign changes no value, but keeps the driver from parsing dates.
    listed = ", ".join(("+" if connection.vendor == "sqlite" else "") + _quoted(each) for each in columns)
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT {listed} FROM {_quoted(table)}")
        for number, rows in enumerate(iter(lambda: cursor.fetchmany(ROWS_IN_A_PART), [])):
            text = json.dumps(rows, separators=(",", ":"), default=_plain)
            yield f"{DATABASE}/{table}/{number}.json", io.BytesIO(text.encode())


def _plain(value: object) -> object:
    """As Django stores it on SQLite. Its sessions on PostgreSQL run in UTC, and read the same text."""
    if isinstance(value, dt.datetime):
        return str(value.astimezone(dt.UTC).replace(tzinfo=None))
    if isinstance(value, bytes | memoryview):
        return {"hex": value.hex()}
    return value.hex if isinstance(value, uuid.UUID) else str(value)


def load_part(table: str, columns: list[str], part: IO[bytes]) -> None:
    rows = json.load(part, object_hook=lambda value: bytes.fromhex(value["hex"]))
    target = f"{_quoted(table)} ({', '.join(map(_quoted, columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def empty_table(table: str, columns: list[str]) -> None:
    """Make room for a backup's rows, whose names are checked here before any of them reaches a statement."""
    if table not in own_tables():
        raise ValueError(repr(table))
    with connection.cursor() as cursor:
        known = {column.name for column in connection.introspection.get_table_description(cursor, table)}
        if set(columns) != known:
            raise ValueError(f"{table}: {sorted(known ^ set(columns))}")
        cursor.execute(f"DELETE FROM {_quoted(table)}")


def continue_ids(table: str, last_id: int) -> None:
    last_id = max(last_id, _number(f"SELECT max(id) FROM {_quoted(table)}") or 0)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, 'id'), %s, %s)", [table, last_id or 1, last_id > 0]
            )
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last_id])


def _number(query: str, *values: str) -> int | None:
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        (number,) = cursor.fetchone()
    return None if number is None else int(number)


def _quoted(name: str) -> str:
    return connection.ops.quote_name(name)
