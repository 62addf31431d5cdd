"""The triggers by which the database itself refuses to change append-only records."""

from collections.abc import Iterator

from django.apps import apps
from django.db import connections, transaction
from django.db.migrations.executor import MigrationExecutor

_REFUSE_CHANGE = "BEGIN RAISE EXCEPTION '% is append-only', TG_TABLE_NAME USING ERRCODE = '23000'; END"


def is_migrated() -> bool:
    executor = MigrationExecutor(connections["default"])
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def _triggers(using: str) -> Iterator[tuple[str, str, str]]:
    """The table, name and definition of each trigger that should exist."""
    connection = connections[using]
    existing = set(connection.introspection.table_names())
    tables = {model._meta.db_table for model in apps.get_models() if getattr(model, "append_only", False)}
    for table in sorted(tables & existing):
        if connection.vendor == "postgresql":
            name = f"{table}_append_only"
            events = f"BEFORE DELETE OR UPDATE OR TRUNCATE ON {table} FOR EACH STATEMENT"
            yield table, name, f"CREATE TRIGGER {name} {events} EXECUTE FUNCTION refuse_change()"
            continue
        for event in ("UPDATE", "DELETE"):
            name = f"{table}_no_{event.lower()}"
            body = f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
            yield table, name, f"CREATE TRIGGER {name} BEFORE {event} ON {table} {body}"


def unguarded_tables(using: str = "default") -> list[str]:
    """Tables whose triggers are missing, switched off or altered."""
    with connections[using].cursor() as cursor:
        if connections[using].vendor == "postgresql":
            cursor.execute(
                "SELECT replace(pg_get_triggerdef(t.oid), current_schema() || '.', '') FROM pg_trigger t "
                "JOIN pg_proc p ON p.oid = t.tgfoid WHERE t.tgenabled IN ('O', 'A') AND p.prosrc = %s",
                [_REFUSE_CHANGE],
            )
        else:
            cursor.execute("SELECT sql FROM sqlite_master WHERE type = 'trigger'")
        present = {definition for (definition,) in cursor.fetchall()}
    return sorted({table for table, _name, definition in _triggers(using) if definition not in present})


def install_triggers(using: str = "default") -> None:
    connection = connections[using]
    with transaction.atomic(using), connection.cursor() as cursor:
        drop_triggers(using)
        if connection.vendor == "postgresql":
            cursor.execute(f"CREATE FUNCTION refuse_change() RETURNS trigger AS $${_REFUSE_CHANGE}$$ LANGUAGE plpgsql")
        for _table, _name, definition in _triggers(using):
            cursor.execute(definition)


def drop_triggers(using: str = "default") -> None:
    with connections[using].cursor() as cursor:
        if connections[using].vendor == "postgresql":
            # A table with foreign-key checks still waiting cannot be altered.
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED")
            cursor.execute("DROP FUNCTION IF EXISTS refuse_change CASCADE")
            return
        for _table, name, _definition in _triggers(using):
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}")


def install_after_migrate(using: str, plan: object = None, **signal: object) -> None:
    """A migration may add a table, and SQLite drops a table's triggers whenever one rebuilds it."""
    if plan or unguarded_tables(using):
        install_triggers(using)
