"""A sum's members as one cell: `chloroform + bromoform`, `0.1*a + b` or `nitrate/50 [mg/l] + nitrite/3 [mg/l]`."""

import re
from collections.abc import Callable, Iterable

from conformity.engine import DecimalMark, Term, parse_number, plain
from conformity.language import gettext as _
from conformity.refusal import Refusal

_TERM = re.compile(
    r"(?:(?P<weight>[-0-9.,]+) ?[*×] ?)?(?P<name>[^*×]+?)(?: ?/ ?(?P<divisor>[-0-9.,]+))?(?: ?\[(?P<unit>[^][]+)\])?"
)


def parse_sum(text: str, slug_of: Callable[[str], str], decimal: DecimalMark | None = None) -> tuple[Term, ...]:
    terms: dict[str, Term] = {}
    for part in text.split("+"):
        match = _TERM.fullmatch(" ".join(part.split())) if len(part) < 200 else None
        if match is None:
            raise Refusal(
                _("The sum cannot be read. Write it like `a + b`, `0.1*a + b` or `a/50 [mg/l] + b/3 [mg/l]`.")
            )
        slug = slug_of(match["name"])
        if slug in terms:
            raise Refusal(_("The sum names %(parameter)s twice. Keep it once.") % {"parameter": match["name"]})
        weight, divisor = (parse_number(match[group] or "1", decimal) for group in ("weight", "divisor"))
        terms[slug] = Term(slug, weight, divisor, match["unit"] or "")
    return tuple(terms.values())


def write_sum(terms: Iterable[Term]) -> str:
    return " + ".join(map(_write_term, terms))


def _write_term(term: Term) -> str:
    weight = "" if term.weight == 1 else f"{plain(term.weight)}*"
    divisor = "" if term.divisor == 1 else f"/{plain(term.divisor)}"
    return f"{weight}{term.parameter}{divisor}" + (f" [{term.unit}]" if term.unit else "")
