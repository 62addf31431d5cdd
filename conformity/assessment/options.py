"""The reading options that ``evaluate`` and ``import`` share on the command line."""

import argparse

from conformity.assessment.fields import FIELDS
from conformity.assessment.profile import CHOICES, Profile, load_profile, shipped_profiles
from conformity.language import gettext as _
from conformity.refusal import Refusal

_PURPOSES = {
    "decimal": "the decimal mark, where a number such as 1,234 has two readings",
    "date_order": "the order in a date such as 03/04/2026",
    "uncertainty_is": "a standard uncertainty is multiplied by k, 2 unless given",
    "nd": "what N/D means",
    "layout": "one result in a row, parameters across, or samples across",
    "u_column": "what a column headed U holds in a wide table",
}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file", "Each is worked out from the file unless given.")
    group.add_argument("--profile", metavar="NAME_OR_FILE", help=f"{', '.join(shipped_profiles())} or your own file")
    group.add_argument(
        "--column", action="append", default=[], metavar="FIELD=HEADER", help=f"FIELD is one of: {', '.join(FIELDS)}"
    )
    group.add_argument("--encoding", metavar="NAME", help="such as utf-8 or windows-1250")
    group.add_argument("--sheet", metavar="NAME", help="the workbook's sheet")
    for name, purpose in _PURPOSES.items():
        group.add_argument(f"--{name.replace('_', '-')}", choices=CHOICES[name], help=purpose)
    group.add_argument("--all-rows", action="store_true", help="also take the rows that the profile leaves out")


def profile_from(options: argparse.Namespace) -> Profile:
    """The named profile, with the other options laid over it."""
    columns = {}
    for pair in options.column:
        name, equals, header = pair.partition("=")
        if not equals:
            raise Refusal(_("Write `--column %(given)s` as `--column FIELD=HEADER`.") % {"given": pair})
        columns[name.strip().lower()] = header.strip()
    given = {name: value for name in (*CHOICES, "encoding", "sheet", "all_rows") if (value := getattr(options, name))}
    return Profile(columns=columns, **given).over(load_profile(options.profile) if options.profile else Profile())
