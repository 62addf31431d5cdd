"""Move the laboratory's database from SQLite to an empty PostgreSQL database.

Stop the server first. Files and keys stay in the data folder, and the SQLite file is left as it is.
"""

import argparse

from conformity.language import gettext as _
from labcompliance.startup import open_laboratory


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labcompliance move", description=__doc__)
    parser.add_argument("url", metavar="URL", help="postgres://user:password@host/name; PGPASSWORD works too")
    url = parser.parse_args(arguments).url
    open_laboratory()
    from conformity.audits.backup.moving import move_to

    findings = move_to(url)
    print(_("The records are now in PostgreSQL, and were checked there against the trail."))
    if findings.faults:
        print(_("The faults that `labcompliance verify` found before the move are still there."))
    print(_("From now on set `DATABASE_URL` to that address, or the old SQLite file will be used again."))
    return 0
