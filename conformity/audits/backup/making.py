"""Making a backup while people work, and before `serve` migrates."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import timezone
from django.utils.translation import gettext as _

from conformity import __version__
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.audits import actions
from conformity.audits.backup import tables
from conformity.audits.backup.archive import FOLDERS, Contents, Member, is_safe, write_archive
from conformity.audits.backup.encryption import SHORTEST_PASSPHRASE
from conformity.audits.models import Backup
from conformity.refusal import Refusal
from conformity.trail import steps
from conformity.trail.disk import written_for_user
from conformity.trail.reading import consistent_view
from conformity.trail.schema import is_migrated

MIGRATION_LOCK = 17026


def back_up(path: Path, *, passphrase: str = "", replace: bool = False) -> Contents:
    if any(path.resolve().is_relative_to(settings.DATA_FOLDER / folder) for folder in FOLDERS):
        raise Refusal(_("A backup cannot be written among the files that it holds. Choose another folder."))
    with written_for_user(path, replace=replace) as file:
        contents = write_backup(file, passphrase)
    if is_migrated():
        _record(contents, str(path.resolve()), path.stat().st_size, passphrase, by=None)
    return contents


def back_up_for_download(file: BinaryIO, name: str, *, passphrase: str, by: User) -> None:
    require(by, Can.ADMINISTER)
    try:
        contents = write_backup(file, passphrase)
        file.flush()
    except OSError as error:
        sentence = _("%(name)s could not be saved: %(cause)s. Ask the administrator to check the server's disk.")
        raise Refusal(sentence % {"name": name, "cause": error.strerror}) from error
    _record(contents, name, file.tell(), passphrase, by=by)


def write_backup(file: BinaryIO, passphrase: str = "", folders: tuple[str, ...] = FOLDERS) -> Contents:
    if 0 < len(passphrase) < SHORTEST_PASSPHRASE:
        raise Refusal(_("The passphrase is too short. Use at least 12 characters, such as four or five words."))
    try:
        with consistent_view():
            if "trail_entry" not in tables.own_tables():
                raise Refusal(
                    _("%(folder)s holds no laboratory. Set `LABCOMPLIANCE_DATA` to the laboratory's folder.")
                    % {"folder": settings.DATA_FOLDER}
                )
            made_at = timezone.now().isoformat(timespec="seconds")
            contents = Contents(
                __version__, made_at, checkpoint(), tables.applied_migrations(), tables.describe_tables()
            )
            parts = (
                part for name, table in contents.tables.items() for part in tables.parts_of(name, table["columns"])
            )
            # A file is on the disk before its row is, so those listed after the view began include all that it cites.
            write_archive(file, contents, chain(parts, _files(folders)), passphrase)
    except DatabaseError as error:
        raise Refusal(
            _("The database could not be read: %(cause)s. No backup was made. Run `labcompliance verify`.")
            % {"cause": error}
        ) from error
    return contents


def checkpoint() -> str:
    """Read without the model, whose columns may be ahead of the database's."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT hash FROM trail_entry ORDER BY number DESC LIMIT 1")
        return str((cursor.fetchone() or [""])[0])


def _files(folders: tuple[str, ...]) -> Iterator[Member]:
    for folder in folders:
        for path in sorted((settings.DATA_FOLDER / folder).rglob("*")):
            # A name that begins with a dot is a file still being written.
            if path.is_file() and not path.name.startswith("."):
                name = path.relative_to(settings.DATA_FOLDER).as_posix()
                if not is_safe(name):
                    raise Refusal(_("%(file)s could not be restored under that name. Rename it.") % {"file": path})
                with path.open("rb") as content:
                    yield name, content


def _record(contents: Contents, name: str, size: int, passphrase: str, *, by: User | None) -> None:
    with steps.step(actions.BACKED_UP, by=by, checkpoint=contents.checkpoint, encrypted=bool(passphrase)) as step:
        Backup.objects.create(
            by=by, checkpoint=contents.checkpoint, name=name, size=size, is_encrypted=bool(passphrase)
        )
        step.write(always=True)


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
