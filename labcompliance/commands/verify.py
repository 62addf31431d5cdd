"""Check the trail and every record against it and replay every verdict, or check an evidence pack.

Exit 1 names what differs. A pack needs no database and no data folder.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.trail.checkpoints import parse_hash
from labcompliance.startup import open_laboratory


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labcompliance verify", description=__doc__)
    parser.add_argument("pack", nargs="?", type=Path, metavar="PACK.zip")
    parser.add_argument("--checkpoint", metavar="HASH", help="from a report, backup or pack; quote it if it has spaces")
    parser.add_argument("--fingerprint", metavar="HASH", help="of the key that must have signed the pack")
    options = parser.parse_args(arguments)
    checkpoint, fingerprint = (
        "" if printed is None else parse_hash(printed) for printed in (options.checkpoint, options.fingerprint)
    )
    if options.pack:
        return verify_pack(options.pack, checkpoint, fingerprint)
    if fingerprint:
        raise Refusal(_("`--fingerprint` is for evidence packs. Name the pack as well."))
    return _verify_database(checkpoint)


def _verify_database(checkpoint: str) -> int:
    open_laboratory()
    from django.db import DatabaseError

    from conformity.audits.verification.database import check_database
    from conformity.audits.verification.services import keep

    findings = check_database(checkpoint)
    try:
        keep(findings, checkpoint=checkpoint)
    except DatabaseError as error:
        print(_("The outcome could not be kept for the home page: %(cause)s") % {"cause": error}, file=sys.stderr)
    _print_counts(findings.entries, findings.records, findings.verdicts, findings.checkpoint)
    faults, disagreements = ([each.message for each in found] for found in (findings.faults, findings.disagreements))
    return _conclude(faults, sum(each.is_of_software for each in findings.faults), disagreements)


def verify_pack(path: Path, checkpoint: str = "", fingerprint: str = "") -> int:
    from conformity.audits.evidence.checking import check_pack

    checked = check_pack(path, checkpoint, fingerprint)
    _print_counts(checked.entries, checked.records, checked.verdicts, checked.checkpoint)
    print(_("Fingerprint of the signing key: %(hash)s") % {"hash": checked.fingerprint or "–"})
    if not fingerprint:
        print(_("Anyone can sign a pack. Compare this fingerprint with the one that the laboratory gave you."))
    return _conclude(checked.faults, checked.of_software, checked.disagreements)


def _print_counts(entries: int, records: int, verdicts: int, checkpoint: str) -> None:
    counts = {"entries": entries, "records": records, "verdicts": verdicts}
    print(_("Trail entries: %(entries)s. Records: %(records)s. Verdicts replayed: %(verdicts)s.") % counts)
    print(_("Checkpoint: %(hash)s") % {"hash": checkpoint or "–"})


def _conclude(faults: Sequence[str], of_software: int, disagreements: Sequence[str]) -> int:
    if disagreements:
        print("", _("Intact, but judged otherwise by this version"), *disagreements, sep="\n")
    last_line = [_("The check passed: the records are intact.")]
    if faults:
        print("", *faults, sep="\n")
        last_line = [_("The check failed. Faults found: %(count)s.") % {"count": len(faults)}]
    if of_software:
        last_line.append(_("Faults of the software, and not of the records: %(count)s.") % {"count": of_software})
    if disagreements:
        last_line.append(_("Older verdicts that a correction would change: %(count)s.") % {"count": len(disagreements)})
    print("", " ".join(last_line), sep="\n")
    return 1 if faults else 0
