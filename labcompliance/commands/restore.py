"""Restore a backup into an empty data folder and database.

The passphrase of an encrypted backup is asked for, unless LABCOMPLIANCE_PASSPHRASE is set.
"""

import argparse
import shutil
from pathlib import Path

from conformity.audits.backup.archive import is_encrypted
from conformity.language import gettext as _
from conformity.refusal import Refusal
from labcompliance.data import data_folder
from labcompliance.startup import passphrase, start_django


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labcompliance restore", description=__doc__)
    parser.add_argument("file", type=Path, metavar="FILE")
    path = parser.parse_args(arguments).file
    secret = passphrase(needed=is_encrypted(path))
    folder = data_folder()
    was_bare = not any(folder.glob("*"))
    start_django()
    from django.db import connection

    from conformity.audits.backup.restoring import restore

    try:
        contents = restore(path, secret)
    except Refusal:
        connection.close()
        if was_bare:
            _clear(folder)
        raise
    print(_("The backup of %(time)s is restored in %(folder)s.") % {"time": contents.made_at, "folder": folder})
    print(_("Checkpoint: %(hash)s") % {"hash": contents.checkpoint or "–"})
    print(_("Run `labcompliance verify`, and then `labcompliance serve`."))
    return 0


def _clear(folder: Path) -> None:
    """Take away the secret and the empty database that starting made."""
    shutil.rmtree(folder / "keys", ignore_errors=True)
    for path in folder.glob("labcompliance.sqlite3*"):
        path.unlink()
