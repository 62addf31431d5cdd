"""Text about a file, fit for a terminal."""

import re
from collections import defaultdict

from conformity.assessment.findings import TableContents
from conformity.language import gettext as _

# Control codes, and the marks that reverse the direction of what follows.
_STEERING = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_BREAKS = re.compile("[\t-\r\u2028\u2029]+")


def printable(text: str) -> str:
    """Keep a file's text from steering the terminal that shows it."""
    return _STEERING.sub("\ufffd", _BREAKS.sub(" ", text))


def account_of(contents: TableContents) -> list[str]:
    """All that was in the file and is not among the results."""
    lines = []
    if contents.profile.name:
        lines.append(_("Read with the profile %(name)s.") % {"name": contents.profile.name})
    if contents.unused:
        lines.append(_("Unused columns: %(headers)s") % {"headers": ", ".join(contents.unused)})
    skipped = defaultdict(list)
    for row, reason in contents.skipped:
        skipped[reason].append(row.number)
    for reason, numbers in skipped.items():
        lines.append(_("Rows not taken (%(rows)s): %(reason)s") % {"rows": row_ranges(numbers), "reason": reason})
    return [printable(str(line)) for line in (*lines, *contents.notes, *contents.problems)]


def row_ranges(numbers: list[int]) -> str:
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)
