"""Several results for one sample and parameter, made into one reading."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from conformity.engine.codes import Flag, UncertaintyForm, ValueKind
from conformity.engine.judgements import Conversion
from conformity.engine.numbers import EXACT, FINE, ONE, ZERO, add, multiply
from conformity.engine.readings import Reading
from conformity.engine.records import replace
from conformity.engine.uncertainty import Uncertainty

_RANK = {ValueKind.BELOW: -1, ValueKind.NUMBER: 0, ValueKind.ABOVE: 1}


def extreme(readings: Sequence[Reading], side: int) -> Reading:
    """The highest reading (side 1) or the lowest (side -1); of equal ones, that with the smallest U."""

    def order(reading: Reading) -> tuple[Fraction, int, bool, Fraction]:
        expanded = reading.expanded
        return side * reading.exact, side * _RANK[reading.kind], expanded is not None, -(expanded or Fraction(0))

    chosen = max(readings, key=order)
    unbounded = next((each for each in readings if _RANK[each.kind] == side and not each.plain), None)
    if unbounded is not None and unbounded.kind is not chosen.kind:
        # `>3` beside 5 may still be the highest, so the maximum is only known to be 5 or more.
        if chosen.kind is not ValueKind.NUMBER:
            return unbounded
        return replace(chosen, kind=unbounded.kind, inclusive=True, far=None if unbounded.far is None else ZERO)
    return chosen


def total(parts: Iterable[tuple[Decimal, Decimal]]) -> tuple[Decimal, Decimal]:
    """The sum of quotients, as a numerator and a denominator."""
    top, bottom = ZERO, ONE
    for number, scale in parts:
        if scale == bottom:
            top = add(top, number)
        elif not EXACT.remainder(bottom, scale):
            top = add(top, multiply(number, EXACT.divide_int(bottom, scale)))
        else:
            top, bottom = add(multiply(top, scale), multiply(number, bottom)), multiply(bottom, scale)
    return top, bottom


def merged_flags(readings: Iterable[Reading]) -> tuple[Flag, ...]:
    return tuple(dict.fromkeys(flag for each in readings for flag in each.flags if flag is not Flag.NONE_FOUND))


def merged_conversions(readings: Iterable[Reading]) -> tuple[Conversion, ...]:
    return tuple(dict.fromkeys(step for each in readings for step in each.conversions))


def mean(readings: Sequence[Reading]) -> Reading:
    """The mean of y and the mean of U. Censored replicates make it a range."""
    if all(each.plain for each in readings):
        return extreme(readings, 1)
    readings = [replace(each, kind=ValueKind.NUMBER, number=ZERO) if each.plain else each for each in readings]
    kinds = {each.kind for each in readings}
    kind = next(each for each in (ValueKind.ABOVE, ValueKind.BELOW, ValueKind.NUMBER) if each in kinds)
    lowest = [(each.far or ZERO if each.kind is ValueKind.BELOW else each.number, each.scale) for each in readings]
    far, scale = total(lowest)
    number = far if kind is ValueKind.ABOVE else total((each.number, each.scale) for each in readings)[0]
    bottomless = any(each.kind is ValueKind.BELOW and each.far is None for each in readings)
    reading = Reading(
        kind,
        number,
        scale=multiply(scale, len(readings)),
        flags=merged_flags(readings),
        conversions=merged_conversions(readings),
        inclusive=kind is not ValueKind.NUMBER and all(each.inclusive for each in readings if each.kind is kind),
        far=far if kind is ValueKind.BELOW and not bottomless else None,
    )
    return _with_mean_uncertainty(reading, readings)


def _with_uncertainty(reading: Reading, uncertainty: Uncertainty, denominator: int) -> Reading:
    """The reading with an absolute U of ``uncertainty.amount / denominator``, over one common scale."""
    return replace(
        reading,
        number=multiply(reading.number, denominator),
        far=None if reading.far is None else multiply(reading.far, denominator),
        scale=multiply(reading.scale, denominator),
        uncertainty=uncertainty.absolute(multiply(uncertainty.amount, reading.scale)),
    )


def lacks_uncertainty(readings: Iterable[Reading]) -> bool:
    return any(each.kind is ValueKind.NUMBER and each.uncertainty is None and not each.plain for each in readings)


def _with_mean_uncertainty(reading: Reading, readings: Sequence[Reading]) -> Reading:
    known = [(each.uncertainty, each.expanded or Fraction(0)) for each in readings if each.uncertainty is not None]
    forms = {uncertainty.form for uncertainty, _expanded in known}
    if not known or lacks_uncertainty(readings) or (UncertaintyForm.LOG10 in forms and len(forms) > 1):
        return reading
    first = known[0][0]
    same_sign = len({each.number < 0 for each in readings}) == 1
    if first.form is not UncertaintyForm.ABSOLUTE and same_sign and all(each == first for each, _expanded in known):
        return replace(reading, uncertainty=first)
    # Replicates with different coverage factors are averaged as standard uncertainties.
    k = first.k if all(each.k == first.k for each, _expanded in known) else Decimal(2)
    amount = Fraction(k) * sum(expanded / Fraction(each.k) for each, expanded in known) / len(known)
    dof = min((each.dof for each, _expanded in known if each.dof is not None), default=None)
    if first.form is UncertaintyForm.LOG10:
        logarithmic = FINE.divide(amount.numerator, amount.denominator)
        return replace(reading, uncertainty=Uncertainty(logarithmic, first.form, k, dof))
    return _with_uncertainty(reading, Uncertainty(Decimal(amount.numerator), k=k, dof=dof), amount.denominator)
