"""Many rows by each database's quickest way. The ORM's bulk insert would take longer than all the rest of an import."""

from collections.abc import Iterable, Sequence
from itertools import chain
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
        marks, values = f"({', '.join(['%s'] * len(columns))})", list(chain.from_iterable(rows))
        # Rows go in by as many as a statement takes, and the rest one by one.
        for count in (_MOST_VALUES // len(columns), 1):
            width = count * len(columns)
            groups = [values[first : first + width] for first in range(0, len(values) - width + 1, width)]
            cursor.executemany(f"INSERT INTO {target} VALUES {', '.join([marks] * count)}", groups)
            del values[: width * len(groups)]
