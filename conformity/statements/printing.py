"""A result as it is printed: U to two significant digits, the value to the same place, and true to its verdict."""

from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from conformity import engine
from conformity.engine import Flag, Judgement, Limit, Measurement, Uncertainty, UncertaintyForm, Value, ValueKind
from conformity.engine.numbers import EXACT, PER_CENT
from conformity.language import gettext as _
from conformity.library import phrase
from conformity.statements.numbers import (
    format_bounds,
    format_limit,
    format_number,
    last_place,
    significant,
    to_place,
    with_portion,
    with_unit,
)

_MOST_EXTRA_DIGITS = 100
#: A shortened bound still covers every value that it stood for.
_OUTWARDS = {ValueKind.BELOW: ROUND_CEILING, ValueKind.ABOVE: ROUND_FLOOR}


@dataclass(frozen=True)
class Printed:
    """The texts are in the active language and carry no unit; ``text`` joins them."""

    value: str
    uncertainty: str = ""
    unit: str = ""
    limit: str = ""
    acceptance: str = ""
    number: Decimal | None = None
    expanded_uncertainty: Decimal | None = None
    #: A censored result has no ±. This is the U that the rule counted at its bound, with the unit.
    uncertainty_at_bound: str = ""

    @property
    def own_acceptance(self) -> str:
        """The acceptance limits, where they are not simply the tolerance limits."""
        return "" if self.acceptance == self.limit else self.acceptance

    @property
    def text(self) -> str:
        if self.uncertainty.endswith("log10"):
            return f"{with_unit(self.value, self.unit)} (±\u00a0{self.uncertainty})"
        value = f"{self.value} ±\u00a0{self.uncertainty}" if self.uncertainty else self.value
        return (with_portion if self.number is None else with_unit)(value, self.unit)

    def __str__(self) -> str:
        return self.text


def printed(judgement: Judgement) -> Printed:
    """The value that was judged, with as many more digits as it takes for the print to earn the same verdict."""
    value, limit = _reported(judgement), judgement.limit
    uncertainty = _absolute(value, judgement.uncertainty or _of_the_method(judgement))
    digits = _measured_digits(judgement)
    for extra in range(_MOST_EXTRA_DIGITS):
        shown = _rounded(value, uncertainty, extra, digits)
        if shown == (value, uncertainty) or _agrees(judgement, *shown):
            break
    return replace(
        _write(*shown, judgement.unit),
        limit=format_limit(limit, unit=False),
        acceptance=_acceptance(judgement, shown[0].number),
        uncertainty_at_bound=_at_bound(judgement, shown[1]),
    )


def printed_value(value: Value, uncertainty: Uncertainty | None = None, unit: str = "") -> Printed:
    """A result that was not judged."""
    return _write(*_rounded(value, _absolute(value, uncertainty or value.uncertainty), 0, None), unit)


def with_bound(measurement: Measurement) -> Value:
    """The range that "not detected" or "too numerous to count" stands for, where its bound is known."""
    value = measurement.value
    if value.kind is ValueKind.NOT_DETECTED and measurement.reporting_limit:
        return Value(ValueKind.BELOW, measurement.reporting_limit)
    if value.kind is ValueKind.TOO_NUMEROUS and measurement.counting_limit:
        return Value(ValueKind.ABOVE, measurement.counting_limit)
    return value


def _reported(judgement: Judgement) -> Value:
    """The value to print: "not detected" as its bound where known, and no "> 0" for a count with no upper limit."""
    value, given = judgement.value, () if judgement.is_sum else judgement.measurements
    if judgement.reason and value.number is None:
        return next((with_bound(each) for each in given if each.value == value), value)
    if value.kind is ValueKind.ABOVE and not value.number:
        return next((each.value for each in given if each.value.kind is ValueKind.TOO_NUMEROUS), value)
    return value


def _of_the_method(judgement: Judgement) -> Uncertainty | None:
    """The engine looks a method's U up only to decide. A result with no verdict is reported with it all the same."""
    value = judgement.value
    if judgement.reason is None or judgement.is_sum or judgement.conversions or value.number is None:
        return None
    if Flag.MEAN_OF_REPLICATES in judgement.flags:
        return None
    own = next((each for each in judgement.measurements if (each.value, each.unit) == (value, judgement.unit)), None)
    return engine.uncertainty_for(own.method_uncertainty, value.number) if own else None


def _absolute(value: Value, uncertainty: Uncertainty | None) -> Uncertainty | None:
    if uncertainty is None or value.number is None:
        return None
    if uncertainty.form is not UncertaintyForm.RELATIVE:
        return uncertainty
    amount = EXACT.multiply(EXACT.multiply(value.number.copy_abs(), uncertainty.amount), PER_CENT)
    return replace(uncertainty, amount=amount, form=UncertaintyForm.ABSOLUTE)


def _measured_digits(judgement: Judgement) -> int | None:
    """The significant digits that a calculated value deserves; none for a value that stands as it was typed."""
    if not judgement.conversions and not judgement.is_sum and len(judgement.measurements) < 2:
        return None
    numbers = (each.value.number for each in judgement.measurements)
    return max([3, *(len(number.as_tuple().digits) for number in numbers if number is not None)])


def _rounded(
    value: Value, uncertainty: Uncertainty | None, extra: int, digits: int | None
) -> tuple[Value, Uncertainty | None]:
    number = value.number
    if number is None:
        return value, None
    if uncertainty and uncertainty.amount:
        short = significant(uncertainty.amount, 2)
        place = last_place(short)
        amount = to_place(uncertainty.amount, max(place - extra, min(place, last_place(uncertainty.amount))))
        uncertainty = replace(uncertainty, amount=amount)
        if value.kind is ValueKind.NUMBER and uncertainty.form is not UncertaintyForm.LOG10:
            rounded = to_place(number, max(place - extra, min(place, last_place(number))))
            return replace(value, number=rounded), uncertainty
    if digits is not None and len(number.as_tuple().digits) > digits + extra:
        value = replace(value, number=significant(number, digits + extra, _OUTWARDS.get(value.kind, ROUND_HALF_UP)))
    return value, uncertainty


def _agrees(judgement: Judgement, value: Value, uncertainty: Uncertainty | None) -> bool:
    """Whether a reader who redoes the comparison from the printed figures arrives where the engine did."""
    limit, exact = judgement.limit, judgement.value.number
    if judgement.reason or limit is None or exact is None or value.number is None:
        return True
    zones = [(limit.lower, limit.upper, limit), (judgement.acceptance_lower, judgement.acceptance_upper, limit)]
    zones += [(each.lower, each.upper, each) for each in judgement.requirement.alongside if each.unit == limit.unit]
    if any(_within(value.number, *zone) != _within(exact, *zone) for zone in zones):
        return False
    bare = Limit("", limit.lower, limit.upper, limit.unit, limit.lower_strict, limit.upper_strict, kind=limit.kind)
    again = engine.judge(
        Measurement("", replace(value, uncertainty=None), limit.unit, uncertainty), bare, judgement.rule
    )
    return again.verdict == judgement.verdict and judgement.case in (None, again.case)


def _within(number: Decimal, lower: Decimal | None, upper: Decimal | None, limit: Limit) -> bool:
    above = lower is None or number > lower or (number == lower and not limit.lower_strict)
    return above and (upper is None or number < upper or (number == upper and not limit.upper_strict))


def _at_bound(judgement: Judgement, uncertainty: Uncertainty | None) -> str:
    rule = judgement.rule
    counts = rule.w is None and (judgement.guard_band or rule.kind in ("probability", "rss"))
    if uncertainty is None or judgement.reason or Flag.CENSORED not in judgement.flags or not counts:
        return ""
    return with_unit(format_number(uncertainty.text), "" if judgement.is_logarithmic else judgement.unit)


def _acceptance(judgement: Judgement, number: Decimal | None) -> str:
    limit, exact = judgement.limit, (judgement.acceptance_lower, judgement.acceptance_upper)
    if limit is None or exact == (None, None):
        return ""
    for extra in range(_MOST_EXTRA_DIGITS):
        lower = _shortened(exact[0], extra, limit, ROUND_CEILING)
        upper = _shortened(exact[1], extra, limit, ROUND_FLOOR)
        if number is None or _within(number, lower, upper, limit) == _within(number, *exact, limit):
            break
    return format_bounds(lower, upper, limit)


def _shortened(bound: Decimal | None, extra: int, limit: Limit, inwards: str) -> Decimal | None:
    """To three significant digits, or to more if the guard band would have under two. It never admits a failure."""
    if not bound:
        return bound
    bands = [EXACT.subtract(bound, each).copy_abs() for each in (limit.lower, limit.upper) if each is not None]
    if not all(bands):
        return bound
    place = min(bound.adjusted() - 2, min(bands).adjusted() - 1) - extra
    return bound if last_place(bound) >= place else to_place(bound, place, inwards)


def _write(value: Value, uncertainty: Uncertainty | None, unit: str) -> Printed:
    if value.number is None:
        words = {ValueKind.NOT_DETECTED: _("not detected"), ValueKind.TOO_NUMEROUS: _("too numerous to count")}
        return Printed(words.get(value.kind) or phrase(value.answer), unit=unit)
    return Printed(
        format_number(value.text),
        format_number(uncertainty.text) if uncertainty and value.kind is ValueKind.NUMBER else "",
        unit,
        number=value.number,
        expanded_uncertainty=uncertainty.amount if uncertainty else None,
    )
