"""Write the auditor's evidence pack: a ZIP of statements, records, proofs, issued PDFs and source files.

With --sample or --client it shows nothing of any other client.
"""

import argparse
import datetime as dt
from pathlib import Path

from conformity.language import LANGUAGES, override
from conformity.language import gettext as _
from labcompliance.commands.verify import verify_pack
from labcompliance.startup import open_laboratory


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labcompliance evidence", description=__doc__)
    parser.add_argument("--output", type=Path, required=True, metavar="PACK.zip")
    parser.add_argument(
        "--sample", action="append", default=[], metavar="ID", help="a sample's number; may be repeated"
    )
    parser.add_argument("--client", default="", metavar="CODE")
    parser.add_argument("--from", dest="first", type=date, metavar="D", help="first day of sampling, YYYY-MM-DD")
    parser.add_argument("--to", dest="last", type=date, metavar="D", help="last day of sampling")
    parser.add_argument("--language", choices=LANGUAGES, help="of the pack's pages; the laboratory's unless given")
    parser.add_argument("--replace", action="store_true", help="write over PACK.zip if it exists")
    options = parser.parse_args(arguments)
    open_laboratory()
    from conformity.accounts.models import Laboratory
    from conformity.audits.evidence.scope import Scope
    from conformity.audits.evidence.writing import write_pack

    scope = Scope(options.sample, options.client, options.first, options.last)
    with override(options.language or Laboratory.get().language):
        about = write_pack(options.output, scope, replace=options.replace)
    print(_("The pack is in %(file)s. Samples: %(count)s.") % {"file": options.output, "count": about["samples"]})
    return verify_pack(options.output, fingerprint=about["fingerprint"])


def date(text: str) -> dt.date:
    """Its name appears in the message for a value that is not one."""
    return dt.date.fromisoformat(text)
