"""Puts a loaded's results before the engine, under the terms that were agreed."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace

from conformity import engine
from conformity.catalog.models import Parameter
from conformity.catalog.selectors import specification_with_rows
from conformity.contracts.selectors import Terms
from conformity.library import listed_conditions
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Evaluation, Exclusion, Result, SampleVerdict
from conformity.samples.services.unsaved import unsaved


class Judge:
    """One line of an agreement, ready for any number of samples."""

    def __init__(self, terms: Terms, parameters: Mapping[str, Parameter]) -> None:
        self.terms, self._parameters = terms, parameters
        self._limit_ids = specification_with_rows(terms.line.specification)[1]
        self._accredited_only = terms.agreement.procedure.accredited_only
        rules = terms.line.rules
        self._rule_ids = {str(each.rule): each.pk for each in rules}
        self._requirements: dict[int, tuple[tuple[int, int | None, int], object]] = {}
        self._answers: dict[str, tuple[str, ...]] = {}
        for limit in terms.specification.limits:
            if limit.text:
                self._answers[limit.parameter] = (*self.answers(limit.parameter), limit.text)

    def answers(self, slug: str) -> tuple[str, ...]:
        """The words that the specification requires of a parameter, which an analyst may therefore type."""
        return self._answers.get(slug, ())

    def conditions(self, typed: Sequence[str]) -> tuple[str, ...]:
        return listed_conditions(self.terms.specification, typed) if typed else ()

    def with_members(self, slugs: Sequence[str]) -> list[str]:
        """The parameters, each sum followed by what must be measured for it."""
        members = {limit.parameter: limit.sum_of for limit in self.terms.specification.limits if limit.sum_of}
        return [each for slug in slugs for each in (slug, *(term.parameter for term in members.get(slug, ())))]

    def requirement(self, loaded: LoadedSample, slug: str) -> engine.Requirement:
        """The limit and rule that a result for this parameter would meet."""
        return engine.pick(
            slug,
            self.terms.specification,
            catalog=self.terms.catalog,
            rule=self.terms.rule_of(slug),
            date=loaded.revision.sampled_on,
            conditions=self.conditions(loaded.revision.conditions),
        )

    def evaluate(self, loaded: LoadedSample, now: dt.datetime) -> tuple[list[Evaluation], dict[str, str]]:
        """Unsaved evaluations of all that the statement covers, and the cause for each parameter that it leaves out."""
        results = {result.ref: result for result in loaded.latest.values() if result.value or result.is_awaited}
        judged = engine.judge_sample(
            [self._measurement(result, loaded.slug(result)) for result in results.values()],
            self.terms.specification,
            catalog=self.terms.catalog,
            rule=self.terms.rule,
            rules=self.terms.rules,
            requested=loaded.revision.requested,
            date=loaded.revision.sampled_on,
            conditions=self.conditions(loaded.revision.conditions),
        )
        evaluations, excluded = [], {}
        for judgement in judged.judgements:
            own = [results[str(each.ref)] for each in judgement.measurements]
            if cause := self._exclusion(judgement, own):
                excluded[judgement.parameter] = cause.value
            else:
                evaluations.append(self._evaluation(judgement, own, now))
        return evaluations, excluded

    def _measurement(self, result: Result, slug: str) -> engine.Measurement:
        measurement = result.measurement(slug)
        if measurement.conditions:
            return replace(measurement, conditions=self.conditions(measurement.conditions))
        return measurement

    def _exclusion(self, judgement: engine.Judgement, results: list[Result]) -> Exclusion | None:
        if not self.terms.covers(judgement.parameter):
            # An agreed sum drops out while it lacks a member, so the member must hold the sample back.
            holds_back = self.terms.needs(judgement.parameter) and not any(result.value for result in results)
            return None if holds_back else Exclusion.NOT_AGREED
        if self._accredited_only:
            if judgement.limit is not None and not judgement.limit.is_numeric:
                return Exclusion.NOT_NUMERIC
            if any(result.value and not result.accredited for result in results):
                return Exclusion.NOT_ACCREDITED
        return None

    def _evaluation(self, judgement: engine.Judgement, results: list[Result], now: dt.datetime) -> Evaluation:
        requirement, methods = judgement.requirement, {result.method_id for result in results}
        parameter_id, limit_id, rule_id = self._links(requirement)
        return unsaved(
            Evaluation,
            parameter_id=parameter_id,
            method_id=methods.pop() if len(methods) == 1 else None,
            line_id=self.terms.line.id,
            limit_id=limit_id,
            rule_id=rule_id,
            verdict=str(judgement.verdict),
            reason=str(judgement.reason or ""),
            case=judgement.case,
            engine_version=engine.ENGINE_VERSION,
            inputs=engine.inputs_text(judgement),
            outputs=engine.outputs_text(judgement),
            at=now,
            judgement=judgement,
        )

    def _links(self, requirement: engine.Requirement) -> tuple[int, int | None, int]:
        """The ids of its parameter, limit and rule. It is kept with them, so that its identity cannot pass on."""
        if id(requirement) not in self._requirements:
            limit_id = None if requirement.limit is None else self._limit_ids[requirement.limit]
            links = self._parameters[requirement.parameter].id, limit_id, self._rule_ids[str(requirement.rule)]
            self._requirements[id(requirement)] = links, requirement
        return self._requirements[id(requirement)][0]


def bring_up_to_date(loaded: LoadedSample, judge: Judge | None, now: dt.datetime) -> None:
    """Give the loaded a new verdict if anything has changed. An evaluation that came out the same is kept."""
    before = loaded.verdict
    verdict = unsaved(SampleVerdict, at=now, revision_id=loaded.revision.id, excluded={})
    evaluations: list[Evaluation] = []
    if judge is not None and loaded.latest:
        fresh, verdict.excluded = judge.evaluate(loaded, now)
        verdict.line_id = judge.terms.line.pk
        verdict.verdict = engine.sample_verdict([each.judgement for each in fresh]).value
        stored = {_content(each): each for each in loaded.evaluations}
        evaluations = [stored.get(_content(each), each) for each in fresh] if stored else fresh
    elif before is None or not before.verdict:
        return
    verdict.evaluation_ids = [each.id for each in evaluations]
    if before is None or _gist(before) != _gist(verdict):
        kept = set(verdict.evaluation_ids)
        loaded.outdated = [each for each in loaded.evaluations if each.pk not in kept]
        loaded.verdict, loaded.evaluations = verdict, evaluations


def _content(evaluation: Evaluation) -> tuple[object, ...]:
    links = (evaluation.line_id, evaluation.limit_id, evaluation.rule_id)
    return *links, evaluation.engine_version, evaluation.inputs, evaluation.outputs


def _gist(verdict: SampleVerdict) -> tuple[object, ...]:
    return verdict.revision_id, verdict.line_id, verdict.verdict, verdict.evaluation_ids, verdict.excluded
