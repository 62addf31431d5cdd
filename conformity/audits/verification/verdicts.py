"""Replays each evaluation from the records that it cites, and sums each sample up again."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from conformity import engine
from conformity.batching import batches
from conformity.catalog.models import Parameter
from conformity.catalog.selectors import specification_with_rows
from conformity.contracts.selectors import full_lines
from conformity.engine.judging import judge_on
from conformity.library import listed_conditions
from conformity.samples.loading import LoadedSample, load_samples
from conformity.samples.models import Evaluation, Result, Sample, SampleVerdict
from conformity.samples.services.saving import sum_up
from conformity.trail.faults import Fault, FaultType
from conformity.trail.reading import DAMAGE, among, read_around_damage
from conformity.trail.snapshots import kind_of

SAMPLE, EVALUATION, VERDICT = (kind_of(model) for model in (Sample, Evaluation, SampleVerdict))
SAMPLES_AT_ONCE = 250
SUMMARY = ("revision_id", "state", "verdict", "awaits_results", "awaits_review")
MEASUREMENTS = ',"measurements":'


class AgreedLine:
    """The limits and rules that an evaluation under one line of an agreement may cite."""

    def __init__(self, pk: int) -> None:
        line = full_lines().get(pk=pk)
        self.specification, self.limit_ids = specification_with_rows(line.specification)
        self.rules = {each.pk: str(each.rule) for each in line.rules}

    def measurement(self, result: Result) -> engine.Measurement:
        measurement = result.measurement()
        if measurement.conditions:
            return replace(measurement, conditions=listed_conditions(self.specification, measurement.conditions))
        return measurement


class VerdictCheck:
    def __init__(self, already_reported: set[tuple[str, Any]]) -> None:
        """``already_reported`` are the records that differ from the trail, which are named already."""
        self.already_reported = already_reported
        self._lines: dict[int, AgreedLine] = {}
        self._requirements: dict[tuple[Any, ...], engine.Requirement | None] = {}
        ids = list(Parameter.objects.values_list("pk", flat=True))
        found = read_around_damage(lambda some: Parameter.objects.filter(pk__in=some), ids, lambda _pk: None)
        self._parameters = {each.pk: each for each in found if each}

    def faults(self, sample_ids: Iterable[int]) -> Iterator[Fault]:
        for ids in batches(sample_ids, SAMPLES_AT_ONCE):
            yield from read_around_damage(self._of_samples, ids, lambda pk: Fault(FaultType.UNREADABLE, SAMPLE, pk))

    def _of_samples(self, ids: Sequence[int]) -> Iterator[Fault]:
        loaded_samples = load_samples([Sample(pk=pk) for pk in ids], self._parameters)
        evaluations = {each.pk: each for loaded in loaded_samples for each in loaded.evaluations}
        own = among("sample", ids)
        earlier = set(Evaluation.objects.filter(own).values_list("pk", flat=True)) - evaluations.keys()
        evaluations |= Evaluation.objects.in_bulk(earlier)
        results = {each.pk: each for loaded in loaded_samples for each in loaded.revisions}
        judgements: dict[int, engine.Judgement] = {}
        for pk, evaluation in evaluations.items():
            if (EVALUATION, pk) not in self.already_reported:
                yield from self._of_evaluation(evaluation, results, judgements)
        verdicts = defaultdict(list)
        columns = ("sample_id", "pk", "verdict", "evaluation_ids")
        for sample_id, *verdict in SampleVerdict.objects.filter(own).values_list(*columns):
            verdicts[sample_id].append(verdict)
        for loaded in loaded_samples:
            for pk, stored, cited in verdicts[loaded.sample.pk]:
                if stored and (VERDICT, pk) not in self.already_reported and all(each in judgements for each in cited):
                    again = engine.sample_verdict([judgements[each] for each in cited])
                    if again != stored:
                        yield Fault(FaultType.DISAGREEMENT, VERDICT, pk, detail=f"verdict: {stored} → {again}")
            yield from _summary_faults(loaded)

    def _of_evaluation(
        self, evaluation: Evaluation, results: dict[int, Result], judgements: dict[int, engine.Judgement]
    ) -> Iterator[Fault]:
        """Puts the judgement as it was stored into ``judgements``, unless it is unfounded."""
        try:
            again = self._replay(evaluation, results)
            same = again is not None and engine.outputs_text(again) == evaluation.outputs
            stored = again if same or again is None else evaluation.judgement
        except DAMAGE:
            stored = None
        columns = (evaluation.verdict, evaluation.reason or None, evaluation.case)
        if stored is None or columns != (stored.verdict, stored.reason, stored.case):
            yield Fault(FaultType.UNFOUNDED, EVALUATION, evaluation.pk)
            return
        judgements[evaluation.pk] = stored
        if again is not None and not same and (names := evaluation.differences()):
            was, now = json.loads(evaluation.outputs), engine.dump_outputs(again)
            detail = "; ".join(f"{name}: {was.get(name, '–')} → {now.get(name, '–')}" for name in names)
            yield Fault(FaultType.DISAGREEMENT, EVALUATION, evaluation.pk, detail=detail)

    def _replay(self, evaluation: Evaluation, results: dict[int, Result]) -> engine.Judgement | None:
        """Today's judgement of the cited records, or nothing if they are not the evaluation's stored inputs."""
        if evaluation.line_id not in self._lines:
            self._lines[evaluation.line_id] = AgreedLine(evaluation.line_id)
        line = self._lines[evaluation.line_id]
        terms, _key, measured = evaluation.inputs.rpartition(MEASUREMENTS)
        key = (evaluation.line_id, evaluation.limit_id, evaluation.rule_id, evaluation.parameter_id, terms)
        if key not in self._requirements:
            self._requirements[key] = self._basis(evaluation, line)
        requirement, cited = self._requirements[key], [results[pk] for pk in evaluation.result_ids]
        if requirement is None or any(each.sample_id != evaluation.sample_id for each in cited):
            return None
        again = judge_on(requirement, tuple([line.measurement(each) for each in cited]))
        return again if engine.measurements_text(again) == measured[:-1] else None

    def _basis(self, evaluation: Evaluation, line: AgreedLine) -> engine.Requirement | None:
        requirement = engine.restore(json.loads(evaluation.inputs), json.loads(evaluation.outputs)).requirement
        stored = (
            None if requirement.limit is None else line.limit_ids[requirement.limit],
            str(requirement.rule),
            requirement.parameter,
        )
        cited = (evaluation.limit_id, line.rules[evaluation.rule_id], self._parameters[evaluation.parameter_id].slug)
        return (
            requirement if stored == cited and all(each in line.limit_ids for each in requirement.alongside) else None
        )


def _summary_faults(loaded: LoadedSample) -> Iterator[Fault]:
    sample = loaded.sample
    shown = [getattr(sample, name) for name in SUMMARY]
    sum_up(loaded)
    sample.revision_id = loaded.revision.pk
    pairs = [(name, getattr(sample, name), value) for name, value in zip(SUMMARY, shown, strict=True)]
    if differing := [f"{name}: {right or '–'} → {found or '–'}" for name, right, found in pairs if right != found]:
        yield Fault(FaultType.SUMMARY, SAMPLE, sample.pk, detail="; ".join(differing))
