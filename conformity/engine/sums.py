"""A limit on a sum of parameters, each with its weight."""

import math
from decimal import Decimal
from fractions import Fraction

from conformity.engine.codes import CensoredMembers, Flag, Reason, UncertaintyForm, ValueKind, Verdict
from conformity.engine.deciding import decide
from conformity.engine.judgements import Judgement, Requirement
from conformity.engine.limits import Limit, Term
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import EXACT, HALF, ONE, PER_CENT, TWO, ZERO, multiply, quotient
from conformity.engine.readings import Obstacle, Reading, read
from conformity.engine.records import replace
from conformity.engine.replicates import extreme, lacks_uncertainty, mean, merged_conversions, merged_flags, total
from conformity.engine.uncertainty import Uncertainty

_SHARE_OF_BOUND = {CensoredMembers.ZERO: ZERO, CensoredMembers.HALF: HALF, CensoredMembers.BOUND: ONE}
_NUMBER, _BELOW, _ABOVE = ValueKind.NUMBER, ValueKind.BELOW, ValueKind.ABOVE
_ABSOLUTE, _RELATIVE, _LOG10 = UncertaintyForm.ABSOLUTE, UncertaintyForm.RELATIVE, UncertaintyForm.LOG10
_COMPLETE: tuple[Flag, ...] = (Flag.SUM,)
_INCOMPLETE, _CENSORED = (Flag.SUM, Flag.MEMBERS_MISSING), Flag.MEMBERS_BELOW_REPORTING_LIMIT
_NOTHING = Reading(_NUMBER, ZERO, plain=True)
_PLACES_OF_ROOT = 60


def judge_sum(requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    by_term: dict[str, dict[int, Reading]] = {}
    doubt = None
    flags = _INCOMPLETE if requirement.missing else _COMPLETE
    noted = []
    for index, (member, measurement) in enumerate(zip(requirement.members, measurements, strict=True)):
        term = member.term
        reading = read(measurement, limit, term.unit or limit.unit, member.equivalent)
        if isinstance(reading, Obstacle):
            # A member that was not detected adds nothing, so it hides no failure where others are missing anyway.
            if not (requirement.missing and reading.reason is Reason.NO_REPORTING_LIMIT):
                doubt = doubt or reading
            continue
        if reading.flags:
            noted.append(reading)
        if term.weight != term.divisor:
            reading = _weighted(reading, term)
        if reading.kind is _BELOW:
            if not reading.plain:
                if limit.upper is not None and reading.number > multiply(limit.upper, reading.scale):
                    doubt = doubt or Obstacle(Reason.RANGE_SPANS_LIMIT)
                flags += () if _CENSORED in flags else (_CENSORED,)
            reading = _as_counted(reading, limit.censored_members)
        by_term.setdefault(term.parameter, {})[index] = reading
    if not by_term:
        reason = doubt.reason if doubt else Reason.NO_RESULT
        return Judgement(requirement, measurements, Verdict.NOT_EVALUATED, reason, unit=limit.unit, flags=flags)

    contributions: list[Decimal | None] = [None] * len(measurements)
    parts = []
    for replicates in by_term.values():
        index, part = replicates.popitem() if len(replicates) == 1 else _one_of(replicates, limit, requirement.rule.on)
        contributions[index] = quotient(part.number, part.scale)
        parts.append(part)
    summed = _added(parts, flags)
    if noted:
        summed = replace(summed, flags=flags + merged_flags(noted), conversions=merged_conversions(noted))
    judgement = decide(requirement, limit, measurements, summed, tuple(contributions))
    if summed.kind is _ABOVE and requirement.rule.needs_uncertainty and lacks_uncertainty(parts):
        doubt = doubt or Obstacle(Reason.NO_UNCERTAINTY)
    if requirement.missing and doubt is None:
        doubt = Obstacle(judgement.reason or Reason.NO_RESULT)
    if doubt is None or (judgement.fails and _on_upper_side(summed, limit)):
        return judgement
    return judgement.withheld(doubt.reason, doubt.flags)


def _weighted(reading: Reading, term: Term) -> Reading:
    uncertainty = reading.uncertainty
    if uncertainty is not None and uncertainty.form is _ABSOLUTE and term.weight is not ONE:
        uncertainty = uncertainty.absolute(multiply(uncertainty.amount, term.weight))
    number, scale = multiply(reading.number, term.weight), multiply(reading.scale, term.divisor)
    return Reading(reading.kind, number, uncertainty, scale, (), (), reading.inclusive, reading.far, reading.plain)


def _as_counted(below: Reading, censored: CensoredMembers) -> Reading:
    share = ZERO if below.plain else _SHARE_OF_BOUND[censored]
    return Reading(_NUMBER, multiply(below.number, share), scale=below.scale, plain=True) if share else _NOTHING


def _one_of(replicates: dict[int, Reading], limit: Limit, on: str) -> tuple[int, Reading]:
    """A member's replicates enter by their mean if the rule says so, and otherwise by the worst of them."""
    readings = list(replicates.values())
    chosen = mean(readings) if on == "mean" else extreme(readings, -1 if limit.upper is None else 1)
    return next((index for index, each in replicates.items() if each is chosen), next(iter(replicates))), chosen


def _added(parts: list[Reading], flags: tuple[Flag, ...]) -> Reading:
    terms, variances = [], []
    kind, inclusive, plain, combinable = _NUMBER, True, True, True
    for part in parts:
        terms.append((part.number, part.scale))
        plain = plain and part.plain
        if part.kind is _ABOVE:
            kind, inclusive = _ABOVE, inclusive and part.inclusive
        if part.uncertainty is None:
            combinable = combinable and not lacks_uncertainty([part])
        elif part.uncertainty.form is _LOG10:
            combinable = False
        else:
            variances.append(_variance(part, part.uncertainty))
    (number, scale), uncertainty = total(terms), None
    if variances and combinable:
        standard, denominator = _root(*total(variances))
        uncertainty = Uncertainty(multiply(multiply(TWO, standard), scale))
        number, scale = multiply(number, denominator), multiply(scale, denominator)
    return Reading(kind, number, uncertainty, scale, flags, (), inclusive and kind is _ABOVE, None, plain)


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
    if uncertainty.form is _RELATIVE:
        top = multiply(multiply(top, PER_CENT), part.number)
    return multiply(top, top), multiply(bottom, bottom)


def _on_upper_side(summed: Reading, limit: Limit) -> bool:
    """Only there can what is unknown not mend the verdict, since it can only add."""
    if limit.upper is None or limit.lower is None:
        return limit.upper is not None
    return 2 * summed.exact > Fraction(limit.lower) + Fraction(limit.upper)
