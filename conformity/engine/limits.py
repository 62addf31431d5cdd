"""One row of a specification."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from conformity.engine.codes import Binding, CensoredMembers, Kind
from conformity.engine.numbers import ONE, DecimalMark, parse_number, plain
from conformity.engine.words import NOT_DETECTED, answer_in, fold, is_placeholder
from conformity.language import gettext as _
from conformity.refusal import Refusal

OXYGEN_IN_AIR = Decimal(21)


@dataclass(frozen=True, slots=True)
class Term:
    """A member of a sum. It adds result × weight / divisor, with the result in ``unit``, or else in the limit's."""

    parameter: str
    weight: Decimal = ONE
    divisor: Decimal = ONE
    unit: str = ""

    def __post_init__(self) -> None:
        if self.weight <= 0 or self.divisor <= 0:
            raise Refusal(_("The weight of %(parameter)s in a sum must be above zero.") % {"parameter": self.parameter})


@dataclass(frozen=True, slots=True)
class Limit:
    parameter: str = ""
    lower: Decimal | None = None
    upper: Decimal | None = None
    unit: str = ""
    lower_strict: bool = False
    upper_strict: bool = False
    text: str = ""  # the required answer of a qualitative row
    kind: Kind = Kind.QUANTITY
    name: str = ""
    cas: str = ""
    condition: str = ""
    condition_parts: tuple[str, ...] = ()  # conditions that together amount to it: zone 3, and night
    tier: str = ""  # names one of several values that apply together
    valid_from: datetime.date | None = None
    valid_to: datetime.date | None = None
    sum_of: tuple[Term, ...] = ()
    sum_of_class: str = ""  # an open sum, of whichever members of the class were measured
    each_of_class: str = ""  # the row covers every member of the class that has none of its own
    censored_members: CensoredMembers = CensoredMembers.ZERO
    reference_oxygen: Decimal | None = None
    allowed_exceedances: int | None = None
    max_uncertainty_percent: Decimal | None = None
    max_uncertainty: Decimal | None = None  # in the limit's unit
    binding: Binding = Binding.LIMIT
    reference: str = ""
    remark: str = ""

    def __post_init__(self) -> None:
        if self.lower is not None and self.upper is not None:
            touching = self.lower == self.upper and (self.lower_strict or self.upper_strict)
            if touching or self.lower > self.upper:
                raise Refusal(
                    _("No value lies between the lower limit %(lower)s and the upper limit %(upper)s. Check both.")
                    % {"lower": self.lower_text, "upper": self.upper_text}
                )
        if self.reference_oxygen is not None:
            check_oxygen(self.reference_oxygen)

    @property
    def lower_text(self) -> str | None:
        return None if self.lower is None else ">" * self.lower_strict + plain(self.lower)

    @property
    def upper_text(self) -> str | None:
        return None if self.upper is None else "<" * self.upper_strict + plain(self.upper)

    @property
    def is_numeric(self) -> bool:
        return self.lower is not None or self.upper is not None

    @property
    def is_sum(self) -> bool:
        return bool(self.sum_of or self.sum_of_class)

    def valid_on(self, date: datetime.date) -> bool:
        return (self.valid_from or date) <= date <= (self.valid_to or date)


def check_oxygen(percent: Decimal) -> Decimal:
    if not 0 <= percent < OXYGEN_IN_AIR:
        raise Refusal(
            _("An oxygen content of %(oxygen)s is not possible in flue gas. Give it in per cent, from 0 to below 21.")
            % {"oxygen": plain(percent)}
        )
    return percent


def parse_bound(text: str, *, upper: bool, decimal: DecimalMark | None = None) -> tuple[Decimal | None, bool]:
    """A limit's number, and whether it is strict (`<10`, `>6.5`)."""
    text = text.strip()
    if is_placeholder(text):
        return None, False
    strict, inclusive, opposite = ("<", "≤", ">≥") if upper else (">", "≥", "<≤")
    if text[0] in opposite:
        raise Refusal(
            _("The sign of the limit “%(text)s” points the wrong way. Use < in an upper limit and > in a lower one.")
            % {"text": text[:60]}
        )
    for sign in (f"{strict}=", inclusive, strict):
        if text.startswith(sign):
            return parse_number(text.removeprefix(sign), decimal), sign == strict
    return parse_number(text, decimal), False


def parse_limit(
    lower: str = "", upper: str = "", unit: str = "", *, parameter: str = "", decimal: DecimalMark | None = None
) -> Limit | None:
    """A result's own limits, or none if both are empty. ``upper`` may hold a required answer."""
    if is_placeholder(lower) and (answer_in(upper) or fold(upper) in NOT_DETECTED):
        return Limit(parameter, unit=unit, text=upper.strip(), kind=Kind.QUALITATIVE)
    low, low_strict = parse_bound(lower, upper=False, decimal=decimal)
    high, high_strict = parse_bound(upper, upper=True, decimal=decimal)
    if low is None and high is None:
        return None
    return Limit(parameter, low, high, unit, low_strict, high_strict)
