"""Many rows by each database's quickest way. The ORM's bulk insert would take longer than all the rest of an import."""

import sqlite3
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from django.db import connection

Columns = Mapping[str, Sequence[Any]]
_MOST_ROWS = 100


def insert_rows(table: str, columns: Columns) -> None:
    """``columns`` holds each column's values, in the order of the rows. The trail is not told."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            _insert(cursor, table, columns)
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {_target(table, *columns)} FROM STDIN") as copy:
            for row in zip(*columns.values(), strict=True):
                copy.write_row(row)


def _target(table: str, *names: str) -> str:
    return f"{table} ({', '.join(map(connection.ops.quote_name, names))})"


def _insert(cursor: Any, table: str, columns: Columns) -> None:
    """Handing values to SQLite is most of the cost, so one that all rows share is given once a statement."""
    others = list(columns)[1:]
    shared = {name: columns[name][0] for name in others if columns[name].count(columns[name][0]) == len(columns[name])}
    own = [name for name in columns if name not in shared]
    values = list(chain.from_iterable(zip(*(columns[name] for name in own), strict=True)))
    head = f"INSERT INTO {_target(table, *shared, *own)} SELECT {'%s, ' * len(shared)}* FROM"
    marks = f"({', '.join(['%s'] * len(own))})"
    room = connection.connection.getlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER) // len(columns)
    # Rows go in by as many as a statement takes, and the rest one by one.
    for count in (min(room, _MOST_ROWS), 1):
        width = count * len(own)
        if groups := [[*shared.values(), *values[at : at + width]] for at in range(0, len(values) - width + 1, width)]:
            cursor.executemany(f"{head} (VALUES {', '.join([marks] * count)})", groups)
            del values[: width * len(groups)]
