"""Stored results as the engine's samples, and its judgements as evaluations."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from conformity import engine
from conformity.catalog.models import Parameter
from conformity.catalog.selectors import specification_with_rows
from conformity.contracts.models import AgreementLine
from conformity.contracts.terms import Terms
from conformity.library import listed_conditions
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Evaluation, Result, SampleRevision, SampleVerdict


def engine_sample(
    revision: SampleRevision, latest: Iterable[Result], specification: engine.Specification
) -> engine.Sample:
    """``latest`` has the latest revision of each result. A repeated test that is still awaited counts too."""
    measurements = [engine_measurement(each, specification) for each in latest if each.value or each.is_awaited]
    conditions = listed_conditions(specification, revision.conditions) if revision.conditions else ()
    return engine.Sample(tuple(measurements), revision.sampled_on, conditions, tuple(revision.requested))


def engine_measurement(result: Result, specification: engine.Specification) -> engine.Measurement:
    """Conditions typed before there was an agreement may be in any language."""
    measurement = result.measurement()
    if measurement.conditions:
        return replace(measurement, conditions=listed_conditions(specification, measurement.conditions))
    return measurement


def scope_of(terms: Terms) -> engine.Scope:
    return engine.Scope(terms.covers, terms.needs, terms.agreement.procedure.accredited_only)


class AgreedLine:
    """The stored limits and rules that an evaluation under one line of an agreement may cite."""

    def __init__(self, line: AgreementLine, parameters: Mapping[str, Parameter]) -> None:
        self.specification, self._limit_ids = specification_with_rows(line.specification)
        self._parameters, self._rule_ids = parameters, {each.rule.label: each.pk for each in line.rules}

    def allows(self, requirement: engine.Requirement) -> bool:
        limits = filter(None, (requirement.limit, *requirement.alongside))
        is_known = requirement.parameter in self._parameters and requirement.rule.label in self._rule_ids
        return is_known and all(each in self._limit_ids for each in limits)

    def links(self, requirement: engine.Requirement) -> tuple[int, int | None, int]:
        """The ids of its parameter, limit and rule."""
        limit_id = None if requirement.limit is None else self._limit_ids[requirement.limit]
        return self._parameters[requirement.parameter].id, limit_id, self._rule_ids[requirement.rule.label]


class Judge(AgreedLine):
    """One line of an agreement, ready for any number of samples."""

    def __init__(self, terms: Terms, parameters: Mapping[str, Parameter]) -> None:
        super().__init__(terms.line, parameters)
        self.terms = terms
        self._criteria = engine.Criteria(self.specification, terms.catalog, terms.rule, terms.rules, scope_of(terms))
        self._answers: dict[str, tuple[str, ...]] = {}
        for limit in self.specification.limits:
            if limit.text:
                self._answers[limit.parameter] = (*self.answers(limit.parameter), limit.text)

    def answers(self, slug: str) -> tuple[str, ...]:
        """The words that the specification requires of a parameter, which an analyst may therefore type."""
        return self._answers.get(slug, ())

    def conditions(self, typed: Sequence[str]) -> tuple[str, ...]:
        return listed_conditions(self.specification, typed) if typed else ()

    def with_members(self, slugs: Sequence[str]) -> list[str]:
        """The parameters, each sum followed by what must be measured for it."""
        members = {limit.parameter: limit.sum_of for limit in self.specification.limits if limit.sum_of}
        return [each for slug in slugs for each in (slug, *(term.parameter for term in members.get(slug, ())))]

    def requirement(self, revision: SampleRevision, slug: str) -> engine.Requirement:
        """The limit and rule that a result for this parameter would meet."""
        return self._criteria.pick(slug, revision.sampled_on, self.conditions(revision.conditions)).requirement

    def evaluate(self, loaded: LoadedSample, now: dt.datetime) -> tuple[SampleVerdict, list[Evaluation]]:
        """An unsaved verdict, with its evaluations. One on record that says the same is kept, whatever its form."""
        sample = engine_sample(loaded.revision, loaded.latest.values(), self.specification)
        judged, line_id = engine.evaluate(sample, self._criteria), self.terms.line.id
        on_record = {
            (each.line_id, each.parameter_id, each.limit_id, each.rule_id, *each.result_ids): each
            for each in loaded.evaluations
        }
        evaluations = []
        for judgement in judged.judgements:
            links, own = self.links(judgement.requirement), [loaded.by_ref[str(ref)] for ref in judgement.refs]
            evaluation = on_record.get((line_id, *links, *(each.id for each in own))) if on_record else None
            if evaluation is None or not evaluation.stored.says(judgement):
                evaluation = _evaluation(judgement, own, line_id, links, now)
            evaluation.judgement = judgement
            evaluations.append(evaluation)
        excluded = {slug: cause.value for slug, cause in judged.excluded.items()}
        return SampleVerdict(line_id=line_id, verdict=judged.verdict.value, excluded=excluded, at=now), evaluations


def _evaluation(
    judgement: engine.Judgement,
    results: list[Result],
    line_id: int,
    links: tuple[int, int | None, int],
    now: dt.datetime,
) -> Evaluation:
    methods = {result.method_id for result in results}
    (parameter_id, limit_id, rule_id), (inputs, outputs) = links, engine.store(judgement)
    return Evaluation(
        parameter_id=parameter_id,
        method_id=methods.pop() if len(methods) == 1 else None,
        line_id=line_id,
        limit_id=limit_id,
        rule_id=rule_id,
        verdict=str(judgement.verdict),
        reason=str(judgement.reason or ""),
        case=judgement.case,
        engine_version=str(engine.engine_version()),
        inputs=inputs,
        outputs=outputs,
        at=now,
    )
