"""From a requirement and its measurements to a judgement. This is the step that a stored evaluation replays."""

from collections.abc import Iterable
from dataclasses import fields, replace
from operator import attrgetter

from conformity.engine import records
from conformity.engine.answers import compare_answer
from conformity.engine.codes import Binding, Flag, Reason, RuleSource, ValueKind, Verdict
from conformity.engine.deciding import SIMPLE, decide, flags_of
from conformity.engine.judgements import Judgement, Requirement
from conformity.engine.limits import Limit
from conformity.engine.measurements import Measurement
from conformity.engine.readings import Obstacle, read
from conformity.engine.replicates import extreme, lacks_uncertainty, mean
from conformity.engine.rules import Rule
from conformity.engine.sums import judge_sum

_FROM_WORST = (
    Verdict.FAIL,
    Verdict.CONDITIONAL_FAIL,
    Verdict.INCOMPLETE,
    Verdict.CONDITIONAL_PASS,
    Verdict.PASS,
    Verdict.NOT_EVALUATED,
)
_BLANKS = {ValueKind.EMPTY: Reason.NO_RESULT, ValueKind.UNREADABLE: Reason.UNREADABLE}
_ACTION, _BELOW = Binding.ACTION, ValueKind.BELOW
# Limit, rule, conditions and date only lead to the requirement.
_observed = attrgetter(
    *{each.name for each in fields(Measurement)} - {"parameter", "unit", "ref", "limit", "rule", "conditions", "date"}
)
_judged: dict[tuple[object, ...], Judgement] = {}


def judge(measurement: Measurement, limit: Limit | None = None, rule: Rule | None = None) -> Judgement:
    """One result against one limit. The measurement's own limit and rule come first; with no rule, `simple`."""
    source = RuleSource.RESULT if measurement.rule else RuleSource.CHOSEN if rule else RuleSource.DEFAULT
    if measurement.limit is not None:
        limit = own_limit(measurement.limit, measurement.unit)
    return judge_on(
        Requirement(measurement.parameter, limit, measurement.rule or rule or SIMPLE, source), (measurement,)
    )


def own_limit(limit: Limit, unit: str) -> Limit:
    """A limit given with a result is in that result's unit unless it says otherwise."""
    return limit if limit.unit or not unit else replace(limit, unit=unit)


def sample_verdict(judgements: Iterable[Judgement]) -> Verdict:
    standings = {each.verdict if each.reason is None else each.standing for each in judgements}
    return next(filter(standings.__contains__, _FROM_WORST), Verdict.NOT_EVALUATED)


def judge_on(requirement: Requirement, measurements: tuple[Measurement, ...]) -> Judgement:
    limit = requirement.limit
    if limit is None:
        reason = requirement.obstacle or Reason.NO_LIMIT
        if measurements and measurements[0].value.kind is ValueKind.UNREADABLE:
            reason = Reason.UNREADABLE
        return _not_evaluated(requirement, measurements, Obstacle(reason))
    if requirement.alongside or limit.binding is _ACTION:
        return _against_all(requirement, (limit, *requirement.alongside), measurements)
    if len(measurements) == 1 and (measurements[0].value.kind is _BELOW or not measurements[0].value.number):
        return _nothing_found(requirement, limit, measurements)
    return _against(requirement, limit, measurements)


def _nothing_found(requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    """A laboratory writes the same `<0.5`, ND or 0 in sample after sample, so each is judged once."""
    # By identity, since 0.5 and 0.50 are equal and yet print differently.
    first = measurements[0]
    key = id(requirement), first.parameter, first.unit, *map(id, _observed(first))
    known = _judged.get(key)
    if known is None:
        if len(_judged) > 4096:
            _judged.clear()
        # The judgement holds its requirement and measurement, so that their identities cannot pass to others.
        known = _judged[key] = _against(requirement, limit, measurements)
    return records.replace(known, measurements=measurements)


def _not_evaluated(requirement: Requirement, measurements: tuple[Measurement, ...], obstacle: Obstacle) -> Judgement:
    """The result stays as it was given."""
    if not measurements or requirement.members:
        return Judgement(requirement, measurements, Verdict.NOT_EVALUATED, obstacle.reason, flags=obstacle.flags)
    first = measurements[0]
    given = first.value, first.unit, first.uncertainty or first.value.uncertainty
    return Judgement(requirement, measurements, Verdict.NOT_EVALUATED, obstacle.reason, *given, obstacle.flags)


def _against(requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    if not measurements:
        return Judgement(requirement, (), Verdict.NOT_EVALUATED, Reason.NO_RESULT, unit=limit.unit)
    if requirement.members:
        return judge_sum(requirement, limit, measurements)
    first = measurements[0]
    numeric = limit.upper is not None or limit.lower is not None
    if not numeric or (limit.text and first.value.kind is ValueKind.QUALITATIVE):
        return _worst(_in_words(requirement, limit, measurements, each) for each in measurements)
    if len(measurements) > 1:
        return _of_replicates(requirement, limit, measurements)
    reading = read(first, limit, limit.unit, requirement.equivalent)
    if isinstance(reading, Obstacle):
        return _not_evaluated(requirement, measurements, reading)
    return decide(requirement, limit, measurements, reading)


def _worst(judgements: Iterable[Judgement]) -> Judgement:
    return min(judgements, key=lambda each: _FROM_WORST.index(each.standing))


def _in_words(
    requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...], one: Measurement
) -> Judgement:
    outcome = _BLANKS.get(one.value.kind) or (compare_answer(one, limit) if limit.text else Reason.NO_LIMIT)
    if isinstance(outcome, Reason):
        return Judgement(
            requirement, measurements, Verdict.NOT_EVALUATED, outcome, one.value, one.unit, one.uncertainty
        )
    return Judgement(requirement, measurements, outcome, None, one.value, one.unit, flags=flags_of(limit))


def _of_replicates(requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    outcomes = [read(each, limit, limit.unit, requirement.equivalent) for each in measurements]
    readings = [each for each in outcomes if not isinstance(each, Obstacle)]
    obstacle = next((each for each in outcomes if isinstance(each, Obstacle)), None)
    averaged = requirement.rule.on == "mean"
    if obstacle is not None and (averaged or not readings):
        return _not_evaluated(requirement, measurements, obstacle)
    if averaged:
        combined, flag = [mean(readings)], Flag.MEAN_OF_REPLICATES
    else:
        sides = [side for side, bound in ((1, limit.upper), (-1, limit.lower)) if bound is not None]
        combined, flag = [extreme(readings, side) for side in sides], Flag.MAXIMUM_OF_REPLICATES
    judgement = _worst(
        decide(requirement, limit, measurements, replace(each, flags=(*each.flags, flag))) for each in combined
    )
    if averaged and requirement.rule.needs_uncertainty and lacks_uncertainty(readings):
        return judgement.withheld(Reason.NO_UNCERTAINTY)
    if obstacle is not None and not judgement.fails:
        return judgement.withheld(obstacle.reason, obstacle.flags)
    return judgement


def _against_all(requirement: Requirement, rows: tuple[Limit, ...], measurements: tuple[Measurement, ...]) -> Judgement:
    """Rows that apply together. The worst of those that bind decides; action values only where nothing else does."""
    judged = [
        (row, _against(replace(requirement, limit=row, alongside=rows[:index] + rows[index + 1 :]), row, measurements))
        for index, row in enumerate(rows)
    ]
    worded = [pair for pair in judged if pair[0].text and pair[1].value.kind is ValueKind.QUALITATIVE]
    limited = [pair for pair in worded or judged if pair[1].reason is not Reason.NO_LIMIT] or judged
    binding = [pair for pair in limited if pair[0].binding is not Binding.ACTION] or limited
    decisive = _worst(judgement for _row, judgement in binding)
    exceeded = [row for row, judgement in judged if judgement.fails and row.binding is not Binding.LIMIT]
    exceeded.sort(key=lambda row: (row.binding, row.upper or 0, row.lower or 0, row.tier, row.condition))
    action = (Flag.ACTION_VALUE_EXCEEDED,) if any(row.binding is Binding.ACTION for row in exceeded) else ()
    return replace(decisive, exceeded=tuple(exceeded), flags=decisive.flags + action)
