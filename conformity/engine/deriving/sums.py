"""A limit on a sum of parameters, each with its weight."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from conformity.engine.codes import CensoredMembers, Flag, Reason, UncertaintyForm, ValueKind
from conformity.engine.combining.maximum import extreme
from conformity.engine.combining.mean import mean
from conformity.engine.judgements import Requirement
from conformity.engine.limits import Limit, Term
from conformity.engine.numbers import EXACT, HALF, ONE, PER_CENT, TWO, ZERO, multiply, quotient, total
from conformity.engine.readings import Figure, Obstacle, Reading, lacks_uncertainty, merged_conversions, merged_flags
from conformity.engine.uncertainty import Uncertainty

_SHARE_OF_BOUND = {CensoredMembers.ZERO: ZERO, CensoredMembers.HALF: HALF, CensoredMembers.BOUND: ONE}
_NOTHING = Reading(ValueKind.NUMBER, ZERO, plain=True)
_PLACES_OF_ROOT = 60


def add_up(outcomes: Sequence[Reading | Obstacle], requirement: Requirement, limit: Limit) -> Figure | Obstacle:
    """``outcomes`` has one reading for each of the requirement's members."""
    by_term: dict[str, dict[int, Reading]] = {}
    doubt = None
    flags: tuple[Flag, ...] = (Flag.SUM, Flag.MEMBERS_MISSING) if requirement.missing else (Flag.SUM,)
    noted = []
    for index, (member, reading) in enumerate(zip(requirement.members, outcomes, strict=True)):
        term = member.term
        if isinstance(reading, Obstacle):
            # A member that was not detected adds nothing, so it hides no failure where others are missing anyway.
            if not (requirement.missing and reading.reason is Reason.NO_REPORTING_LIMIT):
                doubt = doubt or reading
            continue
        if reading.flags:
            noted.append(reading)
        if term.weight != term.divisor:
            reading = _weighted(reading, term)
        if reading.kind is ValueKind.BELOW:
            if not reading.plain:
                if limit.upper is not None and reading.number > multiply(limit.upper, reading.scale):
                    doubt = doubt or Obstacle(Reason.RANGE_SPANS_LIMIT)
                if Flag.MEMBERS_BELOW_REPORTING_LIMIT not in flags:
                    flags += (Flag.MEMBERS_BELOW_REPORTING_LIMIT,)
            reading = _as_counted(reading, limit.censored_members)
        by_term.setdefault(term.parameter, {})[index] = reading
    if not by_term:
        return Obstacle(doubt.reason if doubt else Reason.NO_RESULT, flags)

    contributions: list[Decimal | None] = [None] * len(outcomes)
    parts = []
    for replicates in by_term.values():
        index, part = replicates.popitem() if len(replicates) == 1 else _one_of(replicates, limit, requirement.rule.on)
        contributions[index] = quotient(part.number, part.scale)
        parts.append(part)
    summed = _added(parts, flags)
    if noted:
        summed = summed._replace(flags=flags + merged_flags(noted), conversions=merged_conversions(noted))
    if summed.kind is ValueKind.ABOVE and requirement.rule.needs_uncertainty and lacks_uncertainty(parts):
        doubt = doubt or Obstacle(Reason.NO_UNCERTAINTY)
    if requirement.missing:
        doubt = doubt or Obstacle(Reason.NO_RESULT)
    return Figure(summed, doubt, doubt is None or _on_upper_side(summed, limit), tuple(contributions))


def _weighted(reading: Reading, term: Term) -> Reading:
    uncertainty = reading.uncertainty
    if uncertainty is not None and uncertainty.form is UncertaintyForm.ABSOLUTE and term.weight is not ONE:
        uncertainty = uncertainty.absolute(multiply(uncertainty.amount, term.weight))
    number, scale = multiply(reading.number, term.weight), multiply(reading.scale, term.divisor)
    return Reading(reading.kind, number, uncertainty, scale, (), (), reading.inclusive, reading.far, reading.plain)


def _as_counted(below: Reading, censored: CensoredMembers) -> Reading:
    share = ZERO if below.plain else _SHARE_OF_BOUND[censored]
    return (
        Reading(ValueKind.NUMBER, multiply(below.number, share), scale=below.scale, plain=True) if share else _NOTHING
    )


def _one_of(replicates: dict[int, Reading], limit: Limit, on: str) -> tuple[int, Reading]:
    """A member's replicates enter by their mean if the rule says so, and otherwise by the worst of them."""
    readings = list(replicates.values())
    chosen = mean(readings) if on == "mean" else extreme(readings, -1 if limit.upper is None else 1)
    return next((index for index, each in replicates.items() if each is chosen), next(iter(replicates))), chosen


def _added(parts: list[Reading], flags: tuple[Flag, ...]) -> Reading:
    terms, variances = [], []
    kind, inclusive, plain, combinable = ValueKind.NUMBER, True, True, True
    for part in parts:
        terms.append((part.number, part.scale))
        plain = plain and part.plain
        if part.kind is ValueKind.ABOVE:
            kind, inclusive = ValueKind.ABOVE, inclusive and part.inclusive
        if part.uncertainty is None:
            combinable = combinable and not lacks_uncertainty([part])
        elif part.uncertainty.form is UncertaintyForm.LOG10:
            combinable = False
        else:
            variances.append(_variance(part, part.uncertainty))
    (number, scale), uncertainty = total(terms), None
    if variances and combinable:
        standard, denominator = _root(*total(variances))
        uncertainty = Uncertainty(multiply(multiply(TWO, standard), scale))
        number, scale = multiply(number, denominator), multiply(scale, denominator)
    return Reading(kind, number, uncertainty, scale, flags, (), inclusive and kind is ValueKind.ABOVE, None, plain)


def _root(top: Decimal, bottom: Decimal) -> tuple[Decimal, Decimal]:
    """√(p/q) = √(pq)/q, as a numerator and a denominator. A perfect square comes out exactly."""
    (a, b), (c, d) = top.as_integer_ratio(), bottom.as_integer_ratio()
    common = math.gcd(a * d, b * c)
    p, q = a * d // common, b * c // common
    whole = math.isqrt(p * q)
    if whole * whole == p * q:
        return Decimal(whole), Decimal(q)
    places = _PLACES_OF_ROOT + whole.bit_length() // 3
    return Decimal(math.isqrt(p * q * 100**places)).scaleb(-places, EXACT), Decimal(q)


def _variance(part: Reading, uncertainty: Uncertainty) -> tuple[Decimal, Decimal]:
    """(U / k)², as a numerator and a denominator."""
    top, bottom = uncertainty.amount, multiply(uncertainty.k, part.scale)
    if uncertainty.form is UncertaintyForm.RELATIVE:
        top = multiply(multiply(top, PER_CENT), part.number)
    return multiply(top, top), multiply(bottom, bottom)


def _on_upper_side(summed: Reading, limit: Limit) -> bool:
    """Only there can what is unknown not mend the verdict, since it can only add."""
    if limit.upper is None or limit.lower is None:
        return limit.upper is not None
    return 2 * summed.exact > Fraction(limit.lower) + Fraction(limit.upper)
