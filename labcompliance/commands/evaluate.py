"""Judge a file of results. Needs no database, account or set-up."""

import argparse
import datetime
import io
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from conformity import assessment, language
from conformity.assessment import Assessment
from conformity.assessment.options import add_reading_options, profile_from
from conformity.assessment.printable import account_of, printable
from conformity.engine import Specification, parse_rule
from conformity.language import gettext as _
from conformity.library import ACTS, load_specification, shipped_catalog
from conformity.refusal import Refusal


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    with language.override(options.language):
        try:
            return _evaluate(options)
        except Refusal as refusal:
            raise Refusal(*map(printable, refusal.reasons)) from None


def _evaluate(options: argparse.Namespace) -> int:
    # The limits may be written with another decimal mark than the results, so `--decimal` counts only in doubt.
    limits = None if options.spec is None else load_specification(options.spec, decimal=options.decimal)
    judged = _assess(options, limits.specification if limits else None)
    with _output(options) as file:
        _write(judged, options.format, file)
    if limits and limits.unused_columns:
        unused = _("Unused columns of the specification: %(headers)s") % {"headers": ", ".join(limits.unused_columns)}
        print(printable(unused), file=sys.stderr)
    cautions = ACTS[options.spec].cautions if options.format == "table" and options.spec in ACTS else ()
    for line in (*cautions, *account_of(judged.contents)):
        print(line, file=sys.stderr)
    return 1 if judged.contents.problems else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="labcompliance evaluate",
        description=__doc__,
        epilog="Exit status: 0 every row was read, 1 some cells were unreadable, 2 the file or an option was refused.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, XLSX, XLS or ODS")
    parser.add_argument("--rule", help="such as non-binary or guarded-acceptance:r=0.83")
    parser.add_argument("--spec", metavar="NAME_OR_FILE", help="a shipped specification, or a file of limits")
    parser.add_argument(
        "--condition", action="append", default=[], metavar="TEXT", help="picks among the specification's rows"
    )
    parser.add_argument(
        "--date", type=datetime.date.fromisoformat, metavar="YYYY-MM-DD", help="the sampling date of rows without one"
    )
    parser.add_argument("--language", choices=language.LANGUAGES, default="en", type=str.lower)
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table")
    parser.add_argument("--output", type=Path, metavar="PATH", help="write to this file")
    add_reading_options(parser)
    return parser


def _assess(options: argparse.Namespace, specification: Specification | None) -> Assessment:
    rule = None if options.rule is None else parse_rule(options.rule)
    catalog = shipped_catalog()
    contents = assessment.read_file(options.file, profile_from(options), specification=specification, catalog=catalog)
    return assessment.assess(
        contents, specification, catalog=catalog, rule=rule, conditions=options.condition, date=options.date
    )


@contextmanager
def _output(options: argparse.Namespace) -> Iterator[IO[str]]:
    path = options.output
    if path is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # Windows would write a pipe in its code page, and double the line ends of CSV.
            sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="" if options.format == "csv" else None)
        yield sys.stdout
        return
    inputs = [Path(each) for each in (options.file, options.spec, options.profile) if each]
    try:
        if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
            raise Refusal(_("%(path)s is one of the files being read. Name another for the output.") % {"path": path})
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            yield file
    except OSError as error:
        raise Refusal(_("%(path)s cannot be written: %(cause)s.") % {"path": path, "cause": error.strerror}) from None


def _write(judged: Assessment, form: str, file: IO[str]) -> None:
    if form == "csv":
        assessment.write_as_csv(judged, file)
    elif form == "json":
        # One line for each result keeps the text easy to read and to search, and the fast encoder in use.
        encode = json.JSONEncoder(ensure_ascii=False).encode
        parts = (
            f'  "{name}": [\n    ' + ",\n    ".join(map(encode, entries)) + "\n  ]"
            for name, entries in assessment.as_json(judged).items()
        )
        file.write("{\n" + ",\n".join(parts) + "\n}\n")
    else:
        from conformity.assessment.terminal import print_assessment

        print_assessment(judged, file)
