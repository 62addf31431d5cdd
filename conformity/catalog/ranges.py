"""A method's uncertainty by range, written one range on a line: `0.5 – 10: 20%`, `10 –: 12%`, or just `15%`."""

import re
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from conformity.engine import UncertaintyRange, parse_number, parse_uncertainty, plain
from conformity.language import gettext as _
from conformity.refusal import Refusal

# A hyphen parts two bounds only after a digit or before a space; elsewhere it is a minus sign.
_DASH = re.compile(r"\s*(?:–|—|…|\.{2,})\s*|(?<=\d)\s*-\s*|^-\s+")
_ENDLESS = Decimal("Infinity")


def read_ranges(text: str, k: str = "", dof: str = "") -> tuple[UncertaintyRange, ...]:
    """What a person typed, in rising order. Ranges may meet but not overlap."""
    ranges = sorted(
        (_read_range(line.strip(), k, dof) for line in re.split(r"[\n;]", text) if line.strip()),
        key=lambda each: -_ENDLESS if each.lower is None else each.lower,
    )
    for first, second in pairwise(ranges):
        if first.upper is None or second.lower is None or second.lower < first.upper:
            raise Refusal(
                _("The ranges “%(first)s” and “%(second)s” overlap. Let one begin where the other ends.")
                % {"first": write_ranges([first]), "second": write_ranges([second])}
            )
    return tuple(ranges)


stored_ranges = lru_cache(maxsize=4096)(read_ranges)


def write_ranges(ranges: list[UncertaintyRange] | tuple[UncertaintyRange, ...]) -> str:
    written = []
    for each in ranges:
        lower, upper = ("" if bound is None else plain(bound) for bound in (each.lower, each.upper))
        span = f"{lower} – {upper}".strip() + ": " if lower or upper else ""
        written.append(span + each.uncertainty.text)
    return "\n".join(written)


def _read_range(line: str, k: str, dof: str) -> UncertaintyRange:
    span, colon, amount = line.rpartition(":")
    bounds = _DASH.split(span.strip(), maxsplit=1) if colon else ["", ""]
    uncertainty = parse_uncertainty(amount, k, dof)
    if len(bounds) != 2 or uncertainty is None:
        raise Refusal(_("“%(line)s” is not a range with its uncertainty. Write it like 1 – 10: 0.4.") % {"line": line})
    lower, upper = (parse_number(bound) if bound else None for bound in bounds)
    if lower is not None and upper is not None and lower >= upper:
        raise Refusal(_("The range “%(line)s” ends before it begins. Put the lower value first.") % {"line": line})
    return UncertaintyRange(uncertainty, lower, upper)
