"""A limit on a sum of parameters, each with its weight."""

from decimal import Context, Decimal
from fractions import Fraction

from conformity.engine.codes import CensoredMembers, Flag, Reason, UncertaintyForm, ValueKind, Verdict
from conformity.engine.deciding import decide
from conformity.engine.judgements import Basis, Judgement
from conformity.engine.limits import Limit, Term
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import HALF, ONE, PER_CENT, TWO, ZERO, multiply, quotient
from conformity.engine.readings import Obstacle, Reading, read
from conformity.engine.records import replace
from conformity.engine.replicates import extreme, lacks_uncertainty, mean, merged_flags, total, with_uncertainty
from conformity.engine.uncertainty import Uncertainty

_SHARE_OF_BOUND = {CensoredMembers.ZERO: ZERO, CensoredMembers.HALF: HALF, CensoredMembers.BOUND: ONE}


def judge_sum(basis: Basis, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    by_term: dict[Term, dict[int, Reading]] = {}
    doubt = Obstacle(Reason.NO_RESULT) if basis.missing else None
    flags: tuple[Flag, ...] = (Flag.SUM, Flag.MEMBERS_MISSING) if basis.missing else (Flag.SUM,)
    readings = []
    for index, (member, measurement) in enumerate(zip(basis.members, measurements, strict=True)):
        reading = read(measurement, limit, member.term.unit or limit.unit, member.equivalent)
        if isinstance(reading, Obstacle):
            doubt = doubt or reading
            continue
        reading = _weighted(reading, member.term)
        readings.append(reading)
        if reading.kind is ValueKind.BELOW and not reading.plain:
            if limit.upper is not None and reading.number > multiply(limit.upper, reading.scale):
                doubt = doubt or Obstacle(Reason.RANGE_SPANS_LIMIT)
            flags = tuple(dict.fromkeys((*flags, Flag.MEMBERS_BELOW_REPORTING_LIMIT)))
        by_term.setdefault(member.term, {})[index] = _as_counted(reading, limit.censored_members)
    if not by_term:
        assert doubt is not None
        return Judgement(basis, measurements, Verdict.NOT_EVALUATED, doubt.reason, unit=limit.unit, flags=flags)

    contributions: list[Decimal | None] = [None] * len(measurements)
    parts = []
    for replicates in by_term.values():
        index, part = _one_of(replicates, limit, basis.rule.on)
        contributions[index] = quotient(part.number, part.scale)
        parts.append(part)
    conversions = tuple(dict.fromkeys(step for each in readings for step in each.conversions))
    summed = replace(_added(parts), flags=flags + merged_flags(readings), conversions=conversions)
    judgement = replace(decide(basis, limit, measurements, summed), contributions=tuple(contributions))
    if summed.kind is ValueKind.ABOVE and basis.rule.needs_uncertainty and lacks_uncertainty(parts):
        doubt = doubt or Obstacle(Reason.NO_UNCERTAINTY)
    if doubt is None or (judgement.fails and _on_upper_side(summed, limit)):
        return judgement
    return judgement.withheld(doubt.reason, doubt.flags)


def _weighted(reading: Reading, term: Term) -> Reading:
    if term.weight == term.divisor:
        return reading
    uncertainty = reading.uncertainty
    if uncertainty is not None and uncertainty.form is UncertaintyForm.ABSOLUTE:
        uncertainty = uncertainty.absolute(multiply(uncertainty.amount, term.weight))
    number, scale = multiply(reading.number, term.weight), multiply(reading.scale, term.divisor)
    return replace(reading, number=number, scale=scale, uncertainty=uncertainty)


def _as_counted(reading: Reading, censored: CensoredMembers) -> Reading:
    if reading.kind is not ValueKind.BELOW:
        return reading
    share = ZERO if reading.plain else _SHARE_OF_BOUND[censored]
    if not share:
        return Reading(ValueKind.NUMBER, ZERO, plain=True)
    return Reading(ValueKind.NUMBER, multiply(reading.number, share), scale=reading.scale, plain=True)


def _one_of(replicates: dict[int, Reading], limit: Limit, on: str) -> tuple[int, Reading]:
    """A member's replicates enter by their mean if the rule says so, and otherwise by the worst of them."""
    if len(replicates) == 1:
        return next(iter(replicates.items()))
    readings = list(replicates.values())
    chosen = mean(readings) if on == "mean" else extreme(readings, -1 if limit.upper is None else 1)
    return next((index for index, each in replicates.items() if each is chosen), next(iter(replicates))), chosen


def _added(parts: list[Reading]) -> Reading:
    number, scale = total((each.number, each.scale) for each in parts)
    above = [each for each in parts if each.kind is ValueKind.ABOVE]
    reading = Reading(
        ValueKind.ABOVE if above else ValueKind.NUMBER,
        number,
        scale=scale,
        inclusive=bool(above) and all(each.inclusive for each in above),
        plain=all(each.plain for each in parts),
    )
    known = [(each, each.uncertainty) for each in parts if each.uncertainty is not None]
    if not known or lacks_uncertainty(parts) or any(each.form is UncertaintyForm.LOG10 for _part, each in known):
        return reading
    top, bottom = (each.as_integer_ratio() for each in total([_variance(*pair) for pair in known]))
    variance = Fraction(top[0] * bottom[1], top[1] * bottom[0])
    # √(p/q) = √(pq)/q, with enough digits for a perfect square to come out exactly.
    square = Decimal(variance.numerator * variance.denominator)
    standard = Context(prec=square.adjusted() + 60).sqrt(square)
    return with_uncertainty(reading, Uncertainty(multiply(TWO, standard)), variance.denominator)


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
