"""Expanded uncertainty in the forms that laboratories give it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from conformity.engine import distributions
from conformity.engine.codes import UncertaintyForm
from conformity.engine.numbers import TWO, ZERO, DecimalMark, parse_number, plain
from conformity.engine.words import is_placeholder
from conformity.language import gettext as _
from conformity.refusal import Refusal

_WRITTEN = re.compile(r"(?:±|\+/-|\+-)?\s*(.*?)\s*(%|log10|log₁₀|log|lg)?", re.IGNORECASE | re.DOTALL)
_BOTTOM = Decimal("-Infinity")
_SUFFIXES = {UncertaintyForm.ABSOLUTE: "", UncertaintyForm.RELATIVE: "%", UncertaintyForm.LOG10: " log10"}


@dataclass(frozen=True, slots=True)
class Uncertainty:
    """U with its coverage factor. A standard uncertainty is a U with k = 1."""

    amount: Decimal
    form: UncertaintyForm = UncertaintyForm.ABSOLUTE
    k: Decimal = TWO
    dof: Decimal | None = None

    def __post_init__(self) -> None:
        if self.amount < ZERO:
            raise Refusal(_("An uncertainty cannot be negative. Write it without a sign."))
        if self.k <= ZERO:
            raise Refusal(_("The coverage factor k must be above zero. It is usually 2."))
        if self.dof is not None and self.dof < 1:
            raise Refusal(_("The degrees of freedom must be at least 1. Leave them out for a normal distribution."))

    def __str__(self) -> str:
        return self.text

    @property
    def text(self) -> str:
        return plain(self.amount) + _SUFFIXES[self.form]

    def absolute(self, amount: Decimal) -> "Uncertainty":
        """Another amount, in the result's unit, at the same coverage."""
        return Uncertainty(amount, UncertaintyForm.ABSOLUTE, self.k, self.dof)

    @property
    def level(self) -> float:
        """The coverage probability: 0.9545 for k = 2."""
        return 1 - 2 * distributions.tail(float(self.k), self.dof)


@dataclass(frozen=True, slots=True)
class UncertaintyRange:
    """A method's uncertainty for results from ``lower`` to ``upper`` inclusive, in the result's unit."""

    uncertainty: Uncertainty
    lower: Decimal | None = None
    upper: Decimal | None = None


def uncertainty_for(ranges: Iterable[UncertaintyRange], number: Decimal) -> Uncertainty | None:
    """The method's uncertainty at a value. Where two ranges meet, the one that begins there applies."""
    found, highest = None, _BOTTOM
    for each in ranges:
        begins = _BOTTOM if each.lower is None else each.lower
        if begins <= number and (each.upper is None or number <= each.upper) and (found is None or begins > highest):
            found, highest = each.uncertainty, begins
    return found


@lru_cache(maxsize=16384)
def parse_uncertainty(
    text: str, k: str = "", dof: str = "", *, decimal: DecimalMark | None = None
) -> Uncertainty | None:
    """Read `0.5`, `±0,5`, `12%` or `0.3 log10`. An empty cell or a placeholder is no uncertainty."""
    if is_placeholder(text):
        return None
    match = _WRITTEN.fullmatch(text.strip()[:200])
    assert match is not None
    form = {None: UncertaintyForm.ABSOLUTE, "%": UncertaintyForm.RELATIVE}.get(match[2], UncertaintyForm.LOG10)
    infinite = is_placeholder(dof) or dof.strip().lower() in {"∞", "inf"}
    return Uncertainty(
        parse_number(match[1] or text, decimal),
        form,
        TWO if is_placeholder(k) else parse_number(k, decimal),
        None if infinite else parse_number(dof, decimal),
    )
