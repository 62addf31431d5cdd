"""A rule applied to one reading: the verdict, with its case, risk and acceptance limits."""

import math
from decimal import Decimal
from fractions import Fraction

from conformity.engine.codes import Binding, Flag, Kind, Reason, UncertaintyForm, ValueKind, Verdict
from conformity.engine.judgements import Judgement, Requirement
from conformity.engine.limits import Limit
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import EXACT, HALF, ONE, PER_CENT, TWO, ZERO, add, multiply, quotient, subtract
from conformity.engine.position import Position
from conformity.engine.readings import Reading
from conformity.engine.rules import Rule, parse_rule
from conformity.engine.rules.rule import Zone
from conformity.engine.uncertainty import Uncertainty
from conformity.engine.units import is_count_unit
from conformity.language import gettext as _
from conformity.refusal import Refusal

SIMPLE = parse_rule("simple")
# Finer and farther than any number that can be typed: the open end of a range, and its missing end.
_HAIR, _FAR = Decimal("1E-280"), Decimal("1E+200")
_ACCEPTED = frozenset({Verdict.PASS, Verdict.CONDITIONAL_PASS})


def decide(
    requirement: Requirement,
    limit: Limit,
    measurements: tuple[Measurement, ...],
    reading: Reading,
    contributions: tuple[Decimal | None, ...] = (),
) -> Judgement:
    rule, uncertainty, flags = requirement.rule, reading.uncertainty, reading.flags
    ranged = reading.kind is not ValueKind.NUMBER and not reading.plain
    number = ZERO if reading.plain and reading.kind is ValueKind.BELOW else reading.number
    reason = None
    if uncertainty is not None and uncertainty.form is UncertaintyForm.LOG10:
        if not _works_on_logarithms(rule):
            reason, uncertainty = Reason.RULE_NOT_APPLICABLE, None
        elif not _has_logarithm(number, limit):
            rule, uncertainty = SIMPLE, None
    elif uncertainty is None:
        if ranged or reading.plain:
            rule = SIMPLE
        elif rule.needs_uncertainty:
            reason = Reason.NO_UNCERTAINTY
    at = Position(number, reading.scale, uncertainty, limit, rule.u_at == "limit")
    family = rule.family
    if uncertainty is None:
        shown = reading.uncertainty if reason else None
        if reason is None and rule.w is None:
            flags += (Flag.UNCERTAINTY_NOT_COUNTED,)
    else:
        shown = uncertainty
        if not at.logarithmic and (uncertainty.form is not UncertaintyForm.ABSOLUTE or at.scale is not ONE):
            shown = uncertainty.absolute(_trimmed(quotient(at.expanded, at.scale), uncertainty))
        reason = _objection(rule, at)
        if (limit.max_uncertainty_percent is not None or limit.max_uncertainty is not None) and _above_cap(at):
            flags += (Flag.UNCERTAINTY_ABOVE_CAP,)
    value = measurements[0].value
    if reading.number is not value.number or reading.scale is not ONE or reading.kind is not value.kind:
        value = reading.value
    if reason is not None:
        figures = value, limit.unit, shown, flags, reading.conversions
        return Judgement(
            requirement, measurements, Verdict.NOT_EVALUATED, reason, *figures, contributions=contributions
        )

    zone, guard_band = _zone(rule, at), family.guard_band(rule, at)
    if zone is None:
        flags += (Flag.GUARD_BANDS_OVERLAP,)
    case = inside = risk = rounded = None
    if ranged:
        flags += (Flag.CENSORED,)
        verdict = _verdict_of_range(rule, reading, uncertainty, limit, zone)
        reason = Reason.RANGE_SPANS_LIMIT if verdict is Verdict.NOT_EVALUATED else None
    else:
        if rule.round and not _allows_none(limit):
            verdict = _verdict_at(rule, number, reading.scale, uncertainty, limit)
            rounded = _rounded(number, reading.scale, limit)
            flags += (Flag.ROUNDED,) if multiply(rounded, reading.scale) != number else ()
        else:
            verdict = family.decide(rule, at)
        if uncertainty is not None:
            case = at.case()
            inside, outside = at.probabilities()
            risk = outside if verdict in _ACCEPTED else inside
    lower, upper = zone or (None, None)
    return Judgement(
        requirement,
        measurements,
        verdict,
        reason,
        value,
        limit.unit,
        shown,
        flags + flags_of(limit),
        reading.conversions,
        case=case,
        guard_band=guard_band,
        acceptance_lower=lower,
        acceptance_upper=upper,
        probability_of_conformity=inside,
        risk=risk,
        rounded=rounded,
        contributions=contributions,
    )


def flags_of(limit: Limit) -> tuple[Flag, ...]:
    """What a statement must say about the row itself."""
    flags: tuple[Flag, ...] = (Flag.INDICATOR,) if limit.binding is Binding.INDICATOR else ()
    if limit.allowed_exceedances:
        flags += (Flag.EXCEEDANCES_ALLOWED,)
    if limit.each_of_class:
        flags += (Flag.CLASS_LIMIT,)
    return flags


def acceptance_limits(limit: Limit, rule: Rule, uncertainty: Uncertainty | None) -> Zone:
    """The measured values at which `pass` ends, or none if nothing passes. An absolute U is in the limit's unit."""
    bound = limit.lower if limit.upper is None else limit.upper
    if bound is None:
        raise Refusal(_("There is no limit. Give a lower limit, an upper limit or both."))
    names = {"rule": rule}
    if uncertainty is None and rule.needs_uncertainty:
        raise Refusal(_("The rule %(rule)s needs an uncertainty. Give one.") % names)
    reason = None
    if uncertainty is not None and uncertainty.form is UncertaintyForm.LOG10:
        if not _works_on_logarithms(rule):
            reason = Reason.RULE_NOT_APPLICABLE
        if not _has_logarithm(bound, limit):
            rule, uncertainty = SIMPLE, None
    at = Position(bound, ONE, uncertainty, limit, rule.u_at == "limit")
    reason = reason or _objection(rule, at)
    if reason is Reason.RULE_NOT_APPLICABLE:
        raise Refusal(_("The rule %(rule)s does not suit these limits or this uncertainty. Choose another.") % names)
    if reason is not None:
        raise Refusal(_("The uncertainty is too large for the rule %(rule)s. Reduce it or choose another.") % names)
    return _zone(rule, at)


def _works_on_logarithms(rule: Rule) -> bool:
    return rule.family.logarithmic and rule.w is None and rule.max_u is None and rule.min_tur is None


def _has_logarithm(number: Decimal, limit: Limit) -> bool:
    highest = limit.lower if limit.upper is None else limit.upper
    return number > 0 and highest is not None and highest > 0


def _trimmed(amount: Decimal, given: Uncertainty) -> Decimal:
    """Per cent adds zeros that nobody measured: 50 % of 0.02 is 0.01."""
    return amount if given.form is UncertaintyForm.ABSOLUTE else add(amount.normalize(EXACT), ZERO)


def _objection(rule: Rule, at: Position) -> Reason | None:
    if not rule.family.applies(rule, at):
        return Reason.RULE_NOT_APPLICABLE
    if rule.max_u is not None and at.expanded > multiply(multiply(rule.max_u, PER_CENT), at.nearest.copy_abs()):
        return Reason.UNCERTAINTY_TOO_LARGE
    if rule.min_tur is not None:
        room, spread = at.nearest.copy_abs(), at.expanded
        if at.lower is not None and at.upper is not None:
            room, spread = subtract(at.upper, at.lower), multiply(TWO, spread)
        if room < multiply(rule.min_tur, spread):
            return Reason.UNCERTAINTY_TOO_LARGE
    return None if at.slope is None or rule.family.can_reject(rule, at) else Reason.UNCERTAINTY_TOO_LARGE


def _above_cap(at: Position) -> bool:
    """An act caps the method's U at the limit, so a relative U is taken there."""
    if at.logarithmic:
        return False
    magnitude, limit = at.nearest.copy_abs(), at.limit
    expanded = at.expanded if at.slope is None else multiply(at.slope, magnitude)
    if limit.max_uncertainty is not None and expanded > multiply(limit.max_uncertainty, at.scale):
        return True
    percent = limit.max_uncertainty_percent
    return percent is not None and expanded > multiply(multiply(percent, PER_CENT), magnitude)


def _zone(rule: Rule, at: Position) -> Zone:
    zone = rule.family.acceptance_zone(rule, at)
    if zone is None or not (at.logarithmic or at.scale is not ONE or rule.round):
        return zone
    lower, upper = (at.in_limit_unit(each) for each in zone)
    limit = at.limit
    if at.lower is None:
        lower = limit.lower
    if not rule.round or _allows_none(limit):
        return lower, upper
    if lower is not None and limit.lower is not None:
        lower = _rounding_edge(lower.copy_negate(), limit.lower, limit.lower_strict).copy_negate()
    if upper is not None and limit.upper is not None:
        upper = _rounding_edge(upper, limit.upper, limit.upper_strict)
    return None if lower is not None and upper is not None and lower >= upper else (lower, upper)


def _allows_none(limit: Limit) -> bool:
    """One colony in 250 ml is 0.4 in 100 ml, and no rounding makes that none."""
    return limit.upper == 0 and (limit.kind is Kind.COUNT or is_count_unit(limit.unit))


def _last_place(bound: Decimal) -> Decimal:
    return ONE.scaleb(min(int(bound.as_tuple().exponent), 0))


def _rounding_edge(highest: Decimal, bound: Decimal, strict: bool) -> Decimal:
    """The value up to which rounding still gives one that passes."""
    place = _last_place(bound)
    steps = Fraction(highest) / Fraction(place)
    return multiply(add(math.ceil(steps) - 1 if strict else math.floor(steps), HALF), place)


def _rounded(number: Decimal, scale: Decimal, limit: Limit) -> Decimal:
    exact = Fraction(number) / Fraction(scale)
    bounds = (each for each in (limit.upper, limit.lower) if each is not None)
    place = _last_place(min(bounds, key=lambda each: abs(Fraction(each) - exact)))
    return multiply(round(exact / Fraction(place)), place)


def _verdict_at(
    rule: Rule, number: Decimal, scale: Decimal, uncertainty: Uncertainty | None, limit: Limit, nudge: Decimal = ZERO
) -> Verdict:
    if rule.round and not _allows_none(limit):
        number, nudge = multiply(_rounded(add(number, nudge), scale, limit), scale), ZERO
    if uncertainty is not None and uncertainty.form is UncertaintyForm.LOG10 and not _has_logarithm(number, limit):
        rule, uncertainty = SIMPLE, None
    return rule.family.decide(rule, Position(number, scale, uncertainty, limit, rule.u_at == "limit", nudge))


def _verdict_of_range(
    rule: Rule, reading: Reading, uncertainty: Uncertainty | None, limit: Limit, zone: Zone
) -> Verdict:
    """The verdict that every value of the range gets. Verdicts worsen away from the zone, so three points tell."""
    below = reading.kind is ValueKind.BELOW
    far = (-_FAR if below else _FAR) if reading.far is None else reading.far
    nudge = ZERO if reading.inclusive else -_HAIR if below else _HAIR
    points = [(reading.number, nudge), (far, ZERO)]
    lower, upper = zone or (limit.lower, limit.upper)
    if lower is not None and upper is not None:
        middle = multiply(multiply(add(lower, upper), HALF), reading.scale)
        if min(far, reading.number) < middle < max(far, reading.number):
            points.append((middle, ZERO))
    verdicts = {_verdict_at(rule, point, reading.scale, uncertainty, limit, hair) for point, hair in points}
    return verdicts.pop() if len(verdicts) == 1 else Verdict.NOT_EVALUATED
