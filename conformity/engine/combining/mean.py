"""The arithmetic mean of the readings."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from conformity.engine.codes import Flag, Reason, UncertaintyForm, ValueKind
from conformity.engine.combining.maximum import extreme
from conformity.engine.judgements import Requirement
from conformity.engine.limits import Limit
from conformity.engine.numbers import FINE, ZERO, multiply, total
from conformity.engine.readings import Figure, Obstacle, Reading, lacks_uncertainty, merged_conversions, merged_flags
from conformity.engine.uncertainty import Uncertainty


def combine(
    readings: list[Reading], obstacle: Obstacle | None, requirement: Requirement, limit: Limit
) -> Figure | Obstacle:
    """The mean of only some of the readings would be a wrong result, so none is given."""
    if obstacle is not None:
        return obstacle
    found = mean(readings)
    doubted = requirement.rule.needs_uncertainty and lacks_uncertainty(readings)
    return Figure(
        found._replace(flags=(*found.flags, Flag.MEAN_OF_REPLICATES)),
        Obstacle(Reason.NO_UNCERTAINTY) if doubted else None,
        failure_stands=False,
    )


def mean(readings: Sequence[Reading]) -> Reading:
    """The mean of y and the mean of U. Censored replicates make it a range."""
    if all(each.plain for each in readings):
        return extreme(readings, 1)
    readings = [each._replace(kind=ValueKind.NUMBER, number=ZERO) if each.plain else each for each in readings]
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
    return reading._replace(
        number=multiply(reading.number, denominator),
        far=None if reading.far is None else multiply(reading.far, denominator),
        scale=multiply(reading.scale, denominator),
        uncertainty=uncertainty.absolute(multiply(uncertainty.amount, reading.scale)),
    )


def _with_mean_uncertainty(reading: Reading, readings: Sequence[Reading]) -> Reading:
    known = [(each.uncertainty, each.expanded or Fraction(0)) for each in readings if each.uncertainty is not None]
    forms = {uncertainty.form for uncertainty, _expanded in known}
    if not known or lacks_uncertainty(readings) or (UncertaintyForm.LOG10 in forms and len(forms) > 1):
        return reading
    first = known[0][0]
    same_sign = len({each.number < 0 for each in readings}) == 1
    if first.form is not UncertaintyForm.ABSOLUTE and same_sign and all(each == first for each, _expanded in known):
        return reading._replace(uncertainty=first)
    # Replicates with different coverage factors are averaged as standard uncertainties.
    k = first.k if all(each.k == first.k for each, _expanded in known) else Decimal(2)
    amount = Fraction(k) * sum(expanded / Fraction(each.k) for each, expanded in known) / len(known)
    dof = min((each.dof for each, _expanded in known if each.dof is not None), default=None)
    if first.form is UncertaintyForm.LOG10:
        logarithmic = FINE.divide(amount.numerator, amount.denominator)
        return reading._replace(uncertainty=Uncertainty(logarithmic, first.form, k, dof))
    return _with_uncertainty(reading, Uncertainty(Decimal(amount.numerator), k=k, dof=dof), amount.denominator)
