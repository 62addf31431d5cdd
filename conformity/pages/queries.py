from django.db.models import Model, QuerySet

#: Well within the 32,766 values that SQLite takes in one statement.
_MOST_KEYS = 20_000


def keys_of(rows: QuerySet[Model]) -> list[int] | QuerySet[Model]:
    """For an ``__in`` lookup. Given the keys themselves, a database need not guess how few they are."""
    keys = list(rows.values_list("pk", flat=True)[: _MOST_KEYS + 1])
    return keys if len(keys) <= _MOST_KEYS else rows
