"""On PostgreSQL, the foreign keys of tables that imports fill are checked once a statement, by triggers.

Its own constraints look up every reference of every row, which was a quarter of an import, with the trail locked.
"""

from collections.abc import Iterator
from typing import Any

from django.apps import apps

_VIOLATION = "RAISE foreign_key_violation USING MESSAGE = format('%s.%s refers to %s', VARIADIC TG_ARGV)"
#: Each takes the referring table and column, and then the referred table and column.
FUNCTIONS = {
    "require_referred": f"""DECLARE wanted bigint[]; present bigint; BEGIN
        EXECUTE format('SELECT array_remove(array_agg(DISTINCT %2$I), NULL) FROM added', VARIADIC TG_ARGV) INTO wanted;
        EXECUTE format('SELECT count(*) FROM (SELECT FROM %3$I WHERE %4$I = ANY($1) FOR KEY SHARE) referred',
            VARIADIC TG_ARGV) INTO present USING wanted;
        IF present < cardinality(wanted) THEN {_VIOLATION}; END IF;
        RETURN NULL; END""",
    "keep_referred": f"""DECLARE orphaned boolean; BEGIN
        EXECUTE format('SELECT EXISTS(SELECT FROM %1$I WHERE %2$I = ($1).%4$I) '
            || 'AND NOT EXISTS(SELECT FROM %3$I WHERE %4$I = ($1).%4$I)', VARIADIC TG_ARGV) INTO orphaned USING OLD;
        IF orphaned THEN {_VIOLATION}; END IF;
        RETURN NULL; END""",
}


def _references(tables: set[str]) -> Iterator[tuple[str, str, str, str]]:
    """Those tables are append-only, so only an insert can make a new reference."""
    for model in apps.get_models():
        if getattr(model, "imported_in_bulk", False) and model._meta.db_table in tables:
            for field in model._meta.concrete_fields:
                if field.many_to_one and field.related_model._meta.db_table in tables:  # type: ignore[union-attr]
                    target = field.target_field  # type: ignore[attr-defined]
                    yield model._meta.db_table, str(field.column), target.model._meta.db_table, target.column


def triggers(tables: set[str]) -> Iterator[tuple[str, str, str]]:
    """The table, name and definition of each."""
    for reference in _references(tables):
        table, column, referred, key = reference
        name, arguments = f"{table}_{column}", ", ".join(map(repr, reference))
        inserted = f"AFTER INSERT ON {table} REFERENCING NEW TABLE AS added FOR EACH STATEMENT"
        yield table, name, f"CREATE TRIGGER {name} {inserted} EXECUTE FUNCTION require_referred({arguments})"
        removed = f"AFTER DELETE OR UPDATE OF {key} ON {referred} FOR EACH ROW"
        yield referred, name, f"CREATE TRIGGER {name} {removed} EXECUTE FUNCTION keep_referred({arguments})"


def drop_replaced_constraints(cursor: Any, tables: set[str]) -> None:
    replaced = {reference[:2] for reference in _references(tables)}
    cursor.execute(
        "SELECT conrelid::regclass::text, attname, conname FROM pg_constraint "
        "JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1] WHERE contype = 'f'"
    )
    for table, column, name in cursor.fetchall():
        if (table, column) in replaced:
            cursor.execute(f'ALTER TABLE {table} DROP CONSTRAINT "{name}"')
