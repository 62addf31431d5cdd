"""Restoring a backup into an empty folder and database, all or nothing."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from conformity.audits import actions
from conformity.audits.backup import tables
from conformity.audits.backup.archive import DATABASE, Contents, Member, read_archive, too_new
from conformity.refusal import Refusal
from conformity.trail import steps
from conformity.trail.schema import install_triggers

STAGING = ".restoring-"


def restore(path: Path, passphrase: str = "") -> Contents:
    """The database is rebuilt as it was, and then migrated to this version."""
    folder = settings.DATA_FOLDER
    _require_empty_folder(folder)
    with (
        read_archive(path, passphrase) as (contents, members),
        tempfile.TemporaryDirectory(prefix=STAGING, dir=folder) as staging,
    ):
        moved = []
        try:
            with rebuilt_database(contents, _files_set_aside(members, Path(staging))):
                for source in sorted(Path(staging).iterdir()):
                    shutil.rmtree(folder / source.name, ignore_errors=True)
                    moved.append(source.rename(folder / source.name))
        except BaseException:
            for each in moved:
                shutil.rmtree(each)
            raise
    call_command("migrate", verbosity=0, interactive=False)
    steps.note(actions.RESTORED, checkpoint=contents.checkpoint, made_at=contents.made_at)
    return contents


@contextmanager
def rebuilt_database(contents: Contents, parts: Iterable[Member]) -> Iterator[None]:
    """Fill an empty database in one transaction, which ends with the block."""
    try:
        if tables.own_tables():
            raise Refusal(
                _("The database %(name)s is not empty, and was left as it is. Name a new, empty one.")
                % {"name": connection.settings_dict["NAME"]}
            )
        # SQLite alters tables only with these checks off, and cannot switch them inside a transaction.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _create_tables(contents)
            for name, part in parts:
                table = name.split("/")[1]
                tables.load_part(table, contents.tables[table]["columns"], part)
            for table, described in contents.tables.items():
                if tables.row_count(table) != described["rows"]:
                    raise ValueError(table)
                if described["last_id"] is not None:
                    tables.continue_ids(table, described["last_id"])
            install_triggers()
            yield
    except DatabaseError as error:
        raise Refusal(
            _("The database refused the records, and was left as it was: %(cause)s") % {"cause": error}
        ) from error


def _create_tables(contents: Contents) -> None:
    executor = MigrationExecutor(connection)
    graph, wanted = executor.loader.graph, {(app, name) for app, name in contents.migrations}
    if not wanted <= graph.nodes.keys():
        raise too_new(contents.version)
    plan = executor.migration_plan(graph.leaf_nodes(), clean_start=True)
    executor.migrate(None, plan=[each for each in plan if (each[0].app_label, each[0].name) in wanted])
    for table, described in contents.tables.items():
        tables.empty_table(table, described["columns"])
    if connection.vendor == "postgresql":
        # A migration that adds a foreign key leaves it checked at once, and the tables come in any order.
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def _files_set_aside(members: Iterable[Member], staging: Path) -> Iterator[Member]:
    """Pass the database's parts on, and write the rest under the staging folder."""
    for name, content in members:
        if name.startswith(f"{DATABASE}/"):
            yield name, content
            continue
        target = staging / name
        for parent in reversed(Path(name).parents):
            (staging / parent).mkdir(mode=0o700, exist_ok=True)
        target.touch(mode=0o600)
        with target.open("wb") as file:
            shutil.copyfileobj(content, file)
            file.flush()
            os.fsync(file.fileno())


def _require_empty_folder(folder: Path) -> None:
    """Any command leaves a secret and an empty database behind, and those do not count."""
    for path in folder.rglob("*"):
        name = path.relative_to(folder).as_posix()
        is_trace = name in ("keys", "keys/secret-key", "lost+found") or name.startswith(STAGING)
        if not is_trace and not (name.startswith("labcompliance.sqlite3") and _is_unused(folder)):
            raise Refusal(
                _("%(folder)s is not empty, and was left as it is. Set `LABCOMPLIANCE_DATA` to a new folder.")
                % {"folder": folder}
            )


def _is_unused(folder: Path) -> bool:
    return Path(connection.settings_dict["NAME"]).parent == folder and not tables.own_tables()
