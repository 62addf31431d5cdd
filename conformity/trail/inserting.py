"""Many rows by each database's quickest way. The ORM's bulk insert would take longer than all the rest of an import."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import Any

from django.db import connection

#: What every build of SQLite takes in one statement.
_MOST_VALUES = 999


def insert_rows(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The trail is not told."""
    target = f"{table} ({', '.join(map(connection.ops.quote_name, columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
            return
        marks, remaining = f"({', '.join(['%s'] * len(columns))})", iter(rows)
        while some := list(islice(remaining, _MOST_VALUES // len(columns))):
            cursor.execute(
                f"INSERT INTO {target} VALUES {', '.join([marks] * len(some))}", [*chain.from_iterable(some)]
            )
