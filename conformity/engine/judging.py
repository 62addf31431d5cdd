"""The stages that one requirement's measurements pass: read, correct, combine or derive, and compare."""

from dataclasses import replace

from conformity.engine.codes import Binding, Flag, Reason, RuleSource, ValueKind, Verdict
from conformity.engine.combining import combine
from conformity.engine.comparing import compare
from conformity.engine.comparing.answers import compare_in_words
from conformity.engine.comparing.numeric import SIMPLE
from conformity.engine.correcting import correct
from conformity.engine.deriving.sums import add_up
from conformity.engine.judgements import Judgement, Requirement, worst
from conformity.engine.limits import Limit
from conformity.engine.measurements import Measurement
from conformity.engine.readings import Obstacle, Target, read
from conformity.engine.rules import Rule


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


def judge_on(requirement: Requirement, measurements: tuple[Measurement, ...]) -> Judgement:
    """This is what a stored evaluation replays."""
    limit = requirement.limit
    if limit is None:
        reason = requirement.obstacle or Reason.NO_LIMIT
        if measurements and measurements[0].value.kind is ValueKind.UNREADABLE:
            reason = Reason.UNREADABLE
        return _not_evaluated(requirement, measurements, Obstacle(reason))
    if requirement.alongside or limit.binding is Binding.ACTION:
        return _against_all(requirement, (limit, *requirement.alongside), measurements)
    return _against(requirement, limit, measurements)


def _against(requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    if not measurements:
        return Judgement(requirement, (), Verdict.NOT_EVALUATED, Reason.NO_RESULT, unit=limit.unit)
    if requirement.members:
        return _derived(requirement, limit, measurements)
    in_words = not limit.is_numeric or (limit.text and measurements[0].value.kind is ValueKind.QUALITATIVE)
    if in_words:
        judgement = worst(compare_in_words(each, requirement, limit) for each in measurements)
    else:
        judgement = _combined(requirement, limit, measurements)
    if len(measurements) == 1:
        return judgement
    singles = tuple(_against(requirement, limit, (each,)) for each in measurements)
    return replace(judgement, measurements=measurements, singles=singles)


def _combined(requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    target = Target(limit, limit.unit, requirement.equivalent)
    readings = [correct(read(each, limit), each, target) for each in measurements]
    figure = combine(readings, requirement, limit)
    if isinstance(figure, Obstacle):
        return _not_evaluated(requirement, measurements, figure)
    return compare(figure, requirement, limit, measurements)


def _derived(requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    readings = [
        correct(read(each, limit), each, Target(limit, member.term.unit or limit.unit, member.equivalent))
        for member, each in zip(requirement.members, measurements, strict=True)
    ]
    figure = add_up(readings, requirement, limit)
    if isinstance(figure, Obstacle):
        return replace(_not_evaluated(requirement, measurements, figure), unit=limit.unit)
    return compare(figure, requirement, limit, measurements)


def _not_evaluated(requirement: Requirement, measurements: tuple[Measurement, ...], obstacle: Obstacle) -> Judgement:
    """The result stays as it was given."""
    if not measurements or requirement.members:
        return Judgement(requirement, measurements, Verdict.NOT_EVALUATED, obstacle.reason, flags=obstacle.flags)
    first = measurements[0]
    given = first.value, first.unit, first.uncertainty or first.value.uncertainty
    return Judgement(requirement, measurements, Verdict.NOT_EVALUATED, obstacle.reason, *given, obstacle.flags)


def _against_all(requirement: Requirement, rows: tuple[Limit, ...], measurements: tuple[Measurement, ...]) -> Judgement:
    """Rows that apply together. The worst of those that bind decides; action values only where nothing else does."""
    judged = [
        (row, _against(replace(requirement, limit=row, alongside=rows[:index] + rows[index + 1 :]), row, measurements))
        for index, row in enumerate(rows)
    ]
    worded = [pair for pair in judged if pair[0].text and pair[1].value.kind is ValueKind.QUALITATIVE]
    limited = [pair for pair in worded or judged if pair[1].reason is not Reason.NO_LIMIT] or judged
    binding = [pair for pair in limited if pair[0].binding is not Binding.ACTION] or limited
    decisive = worst(judgement for _row, judgement in binding)
    exceeded = [row for row, judgement in judged if judgement.fails and row.binding is not Binding.LIMIT]
    exceeded.sort(key=lambda row: (row.binding, row.upper or 0, row.lower or 0, row.tier, row.condition))
    action = (Flag.ACTION_VALUE_EXCEEDED,) if any(row.binding is Binding.ACTION for row in exceeded) else ()
    return replace(decisive, exceeded=tuple(exceeded), flags=decisive.flags + action)
