"""Write one archive of the database, files and keys, while people go on working.

It is encrypted if LABCOMPLIANCE_PASSPHRASE is set, or with --encrypt.
"""

import argparse
from pathlib import Path

from conformity.language import gettext as _
from labcompliance.startup import passphrase, start_django


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labcompliance backup", description=__doc__)
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--encrypt", action="store_true", help="ask for a passphrase")
    parser.add_argument("--replace", action="store_true", help="write over FILE if it exists")
    options = parser.parse_args(arguments)
    secret = passphrase(needed=options.encrypt, twice=True)
    start_django()
    from conformity.audits.backup.making import back_up

    contents = back_up(options.file, passphrase=secret, replace=options.replace)
    print(_("The backup is in %(file)s. Keep it on another device.") % {"file": options.file})
    if secret:
        print(_("It is encrypted. Without the passphrase nobody can restore it."))
    else:
        print(_("It is not encrypted. Whoever has it can read every record and use the laboratory's keys."))
    print(_("Checkpoint: %(hash)s") % {"hash": contents.checkpoint or "–"})
    return 0
