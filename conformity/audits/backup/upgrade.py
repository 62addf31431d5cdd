"""What `serve` does before it migrates."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone

from conformity.audits.backup.making import back_up
from conformity.trail.schema import is_migrated

MIGRATION_LOCK = 17026


@contextmanager
def only_migrator() -> Iterator[None]:
    """Of several processes that start together, one is inside at a time. A lock dies with its process."""
    if connection.vendor != "postgresql":
        # An empty database serves as a file lock that works alike on every system.
        with closing(sqlite3.connect(settings.DATA_FOLDER / "migration.lock", timeout=24 * 3600)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield
        return
    # Django closes its own connection after some commands, which would release the lock.
    with closing(connection.copy()) as own, own.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        yield


def back_up_before_migrating() -> Path | None:
    if is_migrated():
        return None
    folder = settings.DATA_FOLDER / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    path = folder / f"before-upgrade-{timezone.now():%Y-%m-%d-%H%M%S}.tar.gz"
    back_up(path)
    return path
