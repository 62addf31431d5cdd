"""The one road from a sample to its verdict, for files, stored results, what-if and replay alike."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from conformity.engine.codes import Exclusion, Reason, ValueKind
from conformity.engine.criteria import Criteria, Pick, Scope
from conformity.engine.deriving.members import gather
from conformity.engine.judgements import Judgement, Requirement, SampleJudgement, sample_verdict
from conformity.engine.judging import judge_on, own_limit
from conformity.engine.limits import Limit
from conformity.engine.measurements import Measurement, Sample
from conformity.engine.parameters import Catalog, name_key
from conformity.engine.rules import Rule
from conformity.engine.specifications import Specification

Picked = Sequence[tuple[Pick, Measurement]]


def evaluate(sample: Sample, criteria: Criteria) -> SampleJudgement:
    """The measurements in their order, then the sums, then what was requested and never entered."""
    picked = [
        (criteria.pick(each.parameter, each.date or sample.date, sample.conditions, each.conditions, each.rule), each)
        for each in sample.measurements
    ]
    judgements = [judge_on(requirement, tuple(measurements)) for requirement, measurements in _results(picked)]

    entered = {pick.slug or name_key(measurement.parameter) for pick, measurement in picked}
    awaited = _awaited(sample, criteria, entered, judgements)
    for total, found in _by_sum(picked).items():
        if gathered := gather(total, found, awaited, sample, criteria):
            summed = judge_on(*gathered)
            if _is_reported(summed, total in awaited, judgements if total in entered else None):
                awaited.pop(total, None)
                judgements.append(summed)
    judgements += [judge_on(requirement, ()) for requirement in awaited.values()]

    covered, excluded = [], {}
    for judgement in judgements:
        if criteria.scope and (cause := _exclusion(judgement, criteria.scope)):
            excluded[judgement.parameter] = cause
        else:
            covered.append(judgement)
    return SampleJudgement(tuple(covered), sample_verdict(covered), excluded)


def judge_sample(
    measurements: Iterable[Measurement],
    specification: Specification | None = None,
    *,
    catalog: Catalog | None = None,
    rule: Rule | None = None,
    rules: Mapping[str, Rule] | None = None,
    requested: Iterable[str] = (),
    date: datetime.date | None = None,
    conditions: Iterable[str] = (),
) -> SampleJudgement:
    """``evaluate``, for one sample. With no date, the limits are today's."""
    criteria = Criteria(specification, catalog, rule, rules)
    met = criteria.specification.check_conditions(conditions)
    day = date or datetime.date.today()  # noqa: DTZ011
    return evaluate(Sample(tuple(measurements), day, met, tuple(requested)), criteria)


def _results(picked: Picked) -> Iterable[tuple[Requirement, list[Measurement]]]:
    """Each result's requirement and measurements. Replicates that the rule combines stand at the first one's place."""
    results: dict[object, tuple[Requirement, list[Measurement]]] = {}
    for place, (pick, measurement) in enumerate(picked):
        requirement, kind = pick.requirement, measurement.value.kind
        if measurement.limit is not None:
            requirement, measurement = _under_own_limit(pick, measurement, measurement.limit)
        if pick.sums and kind is ValueKind.EMPTY:
            requirement = _as_needed(requirement)
        key: object = place
        if requirement.rule.on != "each" and requirement.limit and kind not in (ValueKind.EMPTY, ValueKind.UNREADABLE):
            key = (
                pick.slug or name_key(measurement.parameter),
                requirement.limit,
                requirement.rule.text,
                pick.conditions,
            )
        results.setdefault(key, (requirement, []))[1].append(measurement)
    return results.values()


def _under_own_limit(pick: Pick, measurement: Measurement, limit: Limit) -> tuple[Requirement, Measurement]:
    """A limit that a file repeats from the permit still holds at the permit's oxygen content."""
    replaced = pick.requirement
    if replaced.limit and replaced.limit.reference_oxygen is not None and measurement.reference_oxygen is None:
        measurement = replace(measurement, reference_oxygen=replaced.limit.reference_oxygen)
    parameter = pick.slug or measurement.parameter
    return Requirement(parameter, own_limit(limit, measurement.unit), replaced.rule, replaced.rule_source), measurement


def _awaited(
    sample: Sample, criteria: Criteria, entered: set[str], judgements: Sequence[Judgement]
) -> dict[str, Requirement]:
    """What was requested, and has no result in any of its forms."""
    awaited: dict[str, Requirement] = {}
    for name in sample.requested:
        if name in entered:
            continue
        pick, index = criteria.pick(name, sample.date, sample.conditions), criteria.index
        slug = pick.slug or ""
        forms = {slug or name_key(name), *(each.parameter for each in index.catalog.equivalents(slug))}
        if entered.isdisjoint(forms) and not _is_met_by_a_member(index.rows.get(slug, ()), judgements):
            awaited.setdefault(slug or name, _as_needed(pick.requirement) if pick.sums else pick.requirement)
    return awaited


def _by_sum(picked: Picked) -> dict[str, list[tuple[Pick, Measurement]]]:
    members: dict[str, list[tuple[Pick, Measurement]]] = {}
    for pick, measurement in picked:
        for total in pick.sums:
            members.setdefault(total, []).append((pick, measurement))
    return members


def _is_met_by_a_member(own_rows: Iterable[Limit], judgements: Sequence[Judgement]) -> bool:
    """A request for each pesticide names no substance, so it is met by those that were tested."""
    return any(each.requirement.limit == row for row in own_rows if row.each_of_class for each in judgements)


def _as_needed(requirement: Requirement) -> Requirement:
    """A sum's member may have no limit of its own, yet without its result the sum goes unjudged."""
    return replace(requirement, obstacle=Reason.NO_RESULT) if requirement.obstacle is Reason.NO_LIMIT else requirement


def _is_reported(summed: Judgement, requested: bool, beside_total: Sequence[Judgement] | None) -> bool:
    """A total that was given stands, unless its own members add up to a failure that it does not show."""
    if beside_total is not None:
        return summed.fails and not any(each.fails for each in beside_total if each.parameter == summed.parameter)
    # A sum that lacks members is left out only if those it has could be judged, and do not fail.
    return requested or summed.reason is not Reason.NO_RESULT or not summed.missing


def _exclusion(judgement: Judgement, scope: Scope) -> Exclusion | None:
    measured = [each for each in judgement.measurements if each.value.kind is not ValueKind.EMPTY]
    if not scope.covers(judgement.parameter):
        # An agreed sum drops out while it lacks a member, so the member must hold the sample back.
        holds_back = scope.needs(judgement.parameter) and not measured
        return None if holds_back else Exclusion.NOT_AGREED
    if scope.accredited_only:
        if judgement.limit is not None and not judgement.limit.is_numeric:
            return Exclusion.NOT_NUMERIC
        if not all(each.accredited for each in measured):
            return Exclusion.NOT_ACCREDITED
    return None
