"""Repeats a period's records, trail included, back through the years. Keys and dates keep their order.

The copies' digests are not worked out again, so such a database is for pages only: ``verify`` would refuse it.
"""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, models, transaction

from benchmarks.history import PERIOD_DAYS, marks_path
from labcompliance.startup import open_laboratory

#: Columns that list the keys of other records.
KEY_LISTS = {"evaluation_ids": "samples.Evaluation", "result_ids": "samples.Result", "judged": "samples.Result"}
#: Made once, on first use.
NOT_REPEATED = {"accounts", "catalog", "clients"}


class Period:
    def __init__(self) -> None:
        self.marks: dict[Any, int] = {}
        self.spans: dict[Any, int] = {}
        for label, mark in json.loads(marks_path().read_text()).items():
            model = apps.get_model(label)
            last = model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0
            if last > mark and model._meta.app_label not in NOT_REPEATED:
                self.marks[model], self.spans[model] = mark, last - mark

    def statements(self, model: Any, times: int) -> Iterator[str]:
        """The last copy keeps the period's dates and numbers, and the period itself moves to the beginning."""
        table, fields = model._meta.db_table, model._meta.concrete_fields
        own = f"{model._meta.pk.column} BETWEEN {self.marks[model] + 1} AND {self.marks[model] + self.spans[model]}"
        for field in filter(_is_unique_text, fields):
            column = _column(field)
            marked = f"substr({column}, 1, 2) || '_0_' || substr({column}, 3, {field.max_length - 7})"
            yield f"UPDATE {table} SET {column} = {marked} WHERE {own}"
        for copy in range(1, times):
            values = (self._value(field, copy, (times - 1 - copy) * PERIOD_DAYS) for field in fields)
            columns = ", ".join(map(_column, fields))
            yield f"INSERT INTO {table} ({columns}) SELECT {', '.join(values)} FROM {table} WHERE {own} ORDER BY 1"
        if dates := [field for field in fields if isinstance(field, models.DateField)]:
            moves = (f"{_column(field)} = {_earlier(field, (times - 1) * PERIOD_DAYS)}" for field in dates)
            yield f"UPDATE {table} SET {', '.join(moves)} WHERE {own}"

    def _value(self, field: Any, copy: int, days: int) -> str:
        column = _column(field)
        if field.primary_key or field.related_model in self.spans:
            return self._key(column, field.related_model or field.model, copy)
        if field.name == "record_id":
            cases = (f"WHEN '{each._meta.label_lower}' THEN {self._key(column, each, copy)}" for each in self.spans)
            return f"CASE kind {' '.join(cases)} ELSE {column} END"
        if field.name in KEY_LISTS:
            return _key_list(field, copy * self.spans[apps.get_model(KEY_LISTS[field.name])])
        if isinstance(field, models.DateField):
            return _earlier(field, days)
        if _is_unique_text(field):
            return f"substr({column}, 1, 2) || '{f'_{copy}_' if days else ''}' || substr({column}, 6)"
        return column

    def _key(self, column: str, model: Any, copy: int) -> str:
        return f"CASE WHEN {column} > {self.marks[model]} THEN {column} + {copy * self.spans[model]} ELSE {column} END"


def _column(field: Any) -> str:
    return connection.ops.quote_name(field.column)


def _is_unique_text(field: Any) -> bool:
    return field.unique and isinstance(field, models.CharField)


def _earlier(field: Any, days: int) -> str:
    if connection.vendor == "postgresql":
        return f"{_column(field)} - interval '{days} days'"
    return f"date(substr({_column(field)}, 1, 10), '-{days} days') || substr({_column(field)}, 11)"


def _key_list(field: Any, shift: int) -> str:
    column, is_json = _column(field), isinstance(field, models.JSONField)
    if connection.vendor == "postgresql":
        keys = f"jsonb_array_elements_text({column})" if is_json else f"unnest(string_to_array({column}, ' '))"
        shifted = f"ARRAY(SELECT one::bigint + {shift} FROM {keys} one)"
        return f"to_jsonb({shifted})" if is_json else f"array_to_string({shifted}, ' ')"
    if is_json:
        return f"(SELECT json_group_array(one.value + {shift}) FROM json_each({column}) one)"
    keys = f"json_each('[' || replace({column}, ' ', ',') || ']')"
    return f"(SELECT coalesce(group_concat(one.value + {shift}, ' '), '') FROM {keys} one)"


@contextmanager
def _foreign_keys_checked_at_the_end(cursor: Any) -> Iterator[None]:
    if connection.vendor != "postgresql":
        cursor.execute("PRAGMA cache_size = -500000")
        with connection.constraint_checks_disabled():
            yield
        connection.check_constraints()
        return
    cursor.execute(
        "SELECT conrelid::regclass, conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f'"
    )
    keys = cursor.fetchall()
    for table, name, _definition in keys:
        cursor.execute(f'ALTER TABLE {table} DROP CONSTRAINT "{name}"')
    yield
    for table, name, definition in keys:
        cursor.execute(f'ALTER TABLE {table} ADD CONSTRAINT "{name}" {definition}')


def repeat(times: int) -> None:
    from conformity.trail.schema import triggers_lifted

    period = Period()
    with connection.cursor() as cursor, triggers_lifted(), _foreign_keys_checked_at_the_end(cursor):
        for model in period.spans:
            with transaction.atomic():
                for statement in period.statements(model, times):
                    cursor.execute(statement)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(period.spans)):
            cursor.execute(statement)


if __name__ == "__main__":
    open_laboratory()
    repeat(int(sys.argv[1]))
