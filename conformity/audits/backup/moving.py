"""Moving a laboratory's database from SQLite to PostgreSQL. Files and keys stay where they are."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import environ
from django.conf import settings
from django.db import connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.utils import load_backend
from django.utils.translation import gettext as _

from conformity.audits import actions
from conformity.audits.backup.archive import read_archive
from conformity.audits.backup.making import checkpoint, write_backup
from conformity.audits.backup.restoring import rebuilt_database
from conformity.audits.verification.database import Findings, check_database
from conformity.refusal import Refusal
from conformity.trail import steps


def move_to(url: str) -> Findings:
    """Nothing is kept in the new database unless it verifies just as the old one does."""
    if connection.vendor != "sqlite":
        raise Refusal(_("This laboratory is on PostgreSQL already. Use `backup` and `restore` to change servers."))
    source, target = connections["default"], _connection_to(url)
    known = {(each.type, each.kind, each.record_id) for each in check_database().faults}
    with tempfile.TemporaryDirectory(prefix=".moving-", dir=settings.DATA_FOLDER) as folder:
        path = Path(folder, "database")
        with path.open("wb") as file:
            write_backup(file, folders=())
        try:
            with read_archive(path) as (contents, parts), _as_default(target), rebuilt_database(contents, parts):
                findings = check_database(contents.checkpoint)
                if new := [each for each in findings.faults if (each.type, each.kind, each.record_id) not in known]:
                    raise Refusal(_("The copy differs, so nothing was moved."), *(each.message for each in new[:20]))
                with _as_default(source):
                    if checkpoint() != contents.checkpoint:
                        raise Refusal(_("Someone is still working, so nothing was moved. Stop the server first."))
                steps.note(actions.MOVED, checkpoint=contents.checkpoint)
        finally:
            target.close()
    return findings


def _connection_to(url: str) -> Any:
    try:
        given = environ.Env.db_url_config(url) if url.startswith(("postgres://", "postgresql://")) else {}
    except ValueError:
        given = {}
    if not given.get("NAME"):
        raise Refusal(_("Name an empty PostgreSQL database like this: `postgres://user:password@host/name`."))
    full = connections.configure_settings({"default": given})["default"]
    return load_backend(full["ENGINE"]).DatabaseWrapper(full, "default")


@contextmanager
def _as_default(database: BaseDatabaseWrapper) -> Iterator[None]:
    """Migrations, the trail and the checks all work on the default connection."""
    before, connections["default"] = connections["default"], database
    try:
        yield
    finally:
        connections["default"] = before
