"""Record and judge a file's results under an agreement."""

import argparse
import datetime
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from conformity import assessment, language, tables
from conformity.assessment.options import add_reading_options, profile_from
from conformity.assessment.printable import account_of, printable
from conformity.documents import Json
from conformity.language import gettext as _
from conformity.refusal import Refusal
from labcompliance.startup import open_laboratory

if TYPE_CHECKING:
    from conformity.imports.models import Import, RowNotTaken

Outcome = tuple[Json, Iterable["RowNotTaken"]]


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    open_laboratory()
    from django.db import OperationalError

    from conformity.jobs.execution import in_words

    with language.override(options.language):
        try:
            found, not_taken = _carry_out(options)
        except Refusal as refusal:
            raise Refusal(*map(printable, refusal.reasons)) from None
        except OperationalError as error:
            raise Refusal(in_words(error)) from None
        return _tell(found, not_taken, dry_run=options.dry_run)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="labcompliance import",
        description=__doc__,
        epilog="Exit status: 0 every result is on record, 1 some were not taken, 2 the import was refused or failed.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, XLSX, XLS or ODS")
    parser.add_argument("--agreement", required=True, metavar="CODE", help="gives the client, limits and rules")
    parser.add_argument("--user", required=True, metavar="NAME", help="the analyst whose results these are")
    parser.add_argument("--dry-run", action="store_true", help="say what would happen, and write nothing")
    parser.add_argument("--subject", default="", help="what was tested, if the agreement covers several subjects")
    parser.add_argument("--sample", default="", metavar="NUMBER", help="for a file with no sample column")
    parser.add_argument("--condition", action="append", default=[], metavar="TEXT", help="holds for the new samples")
    parser.add_argument(
        "--date", type=datetime.date.fromisoformat, metavar="YYYY-MM-DD", help="for samples that the file gives none"
    )
    parser.add_argument(
        "--ignore-unknown", action="store_true", help="judge samples without the names that are not in the catalog"
    )
    parser.add_argument("--language", choices=language.LANGUAGES, default="en", type=str.lower)
    add_reading_options(parser)
    return parser


def _carry_out(options: argparse.Namespace) -> Outcome:
    from conformity.accounts.models import User
    from conformity.imports import selectors, services
    from conformity.imports.models import SavedProfile
    from conformity.trail.context import Channel, acting

    if (user := User.objects.filter(username=options.user).first()) is None:
        raise Refusal(
            _("There is no user %(name)s. Give the name that the analyst signs in with.") % {"name": options.user}
        )
    # Not saved: the job speaks its owner's language, which for this run is the command's.
    user.language = options.language
    agreement = selectors.agreement_in_force(options.agreement)
    saved = SavedProfile.objects.filter(name=options.profile or "").first()
    if saved:
        options.profile = None
    profile = profile_from(options).over(saved.profile if saved else assessment.Profile())
    results, samples = assessment.paired_files(options.file, profile)
    request = {
        "file": (results.name, tables.content_of(results)),
        "sample_file": (samples.name, tables.content_of(samples)) if samples else None,
        "agreement": agreement,
        "by": user,
        "options": profile.to_dict(),
        "subject": options.subject,
        "conditions": options.condition,
        "sampled_on": options.date,
        "sample_number": options.sample,
        "ignores_unknown_names": options.ignore_unknown,
    }
    if options.dry_run:
        return services.look_at(**request)
    with acting(Channel.COMMAND, user):
        return _recorded(services.import_file(**request))


def _recorded(upload: "Import") -> Outcome:
    from conformity.imports.selectors import rows_not_taken
    from conformity.jobs.execution import run_until_done
    from conformity.jobs.services import cancel_if_open

    job = upload.job
    assert job is not None
    try:
        run_until_done(job)
    except KeyboardInterrupt:
        cancel_if_open(job)
        raise
    if job.is_stopped:
        raise Refusal(
            job.error or _("The job was cancelled."),
            _("The samples recorded so far are whole. Import the file again to add the rest."),
        )
    return job.result, rows_not_taken(upload).defer("cells").iterator()


def _tell(found: Json, not_taken: Iterable["RowNotTaken"], *, dry_run: bool) -> int:
    from conformity.imports.findings import Findings, remarks

    account = assessment.TableContents(
        assessment.Profile(found["profile"]), unused=found["unused"], notes=[*remarks(found)]
    )
    for each in sorted(not_taken, key=lambda each: each.row):
        if each.is_problem:
            account.problems.append(assessment.Problem(each.row, each.column, each.reason))
        else:
            account.skipped.append(assessment.Skipped(tables.Row(each.row, []), each.reason))
    for line in account_of(account):
        print(line, file=sys.stderr)
    findings = Findings.from_json(found)
    print(findings.summary())
    if findings.verdicts:
        print(
            _("Verdicts of the samples:"),
            ", ".join(f"{code} {count}" for code, count in sorted(findings.verdicts.items())),
        )
    if findings.unknown_parameters.keys() - findings.ignored_names.keys():
        print(_("To judge the samples without the unknown names, add `--ignore-unknown`."), file=sys.stderr)
    if dry_run:
        print(_("This was a dry run: nothing was recorded."))
    return 1 if account.problems or findings.counts["refused"] else 0
