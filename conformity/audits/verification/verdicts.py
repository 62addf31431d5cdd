"""Judges each sample again from its records, and compares that with the evaluations and verdicts that are stored."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache

from conformity import engine
from conformity.batching import batches
from conformity.catalog.models import Parameter
from conformity.contracts.selectors import full_lines, terms_of
from conformity.refusal import Refusal
from conformity.samples.judging import AgreedLine, Judge, engine_measurement
from conformity.samples.loading import LoadedSample, load_samples
from conformity.samples.models import Evaluation, Result, Sample, SampleVerdict
from conformity.samples.services.saving import sum_up
from conformity.trail import clock
from conformity.trail.faults import Fault, FaultType
from conformity.trail.models import Item
from conformity.trail.reading import among, read_around_damage
from conformity.trail.snapshots import kind_of

SAMPLE, EVALUATION, VERDICT = (kind_of(model) for model in (Sample, Evaluation, SampleVerdict))
SAMPLES_AT_ONCE = 100
SUMMARY = ("revision_id", "state", "verdict", "awaits_results", "awaits_review")


class VerdictCheck:
    def __init__(
        self, already_reported: set[tuple[str, int | None]], parameters: Mapping[int, Parameter] | None = None
    ) -> None:
        """Skip the records in ``already_reported``: the trail check has listed them as altered."""
        self._already_reported = already_reported
        self._parameters = parameters or _readable_parameters()
        by_slug = {each.slug: each for each in self._parameters.values()}
        self._line = cache(lambda pk: AgreedLine(full_lines().get(pk=pk), by_slug))
        self.judge = cache(lambda pk: Judge(terms_of(full_lines().get(pk=pk)), by_slug))

    def faults(self, sample_ids: Iterable[int]) -> Iterator[Fault]:
        for ids in batches(sample_ids, SAMPLES_AT_ONCE):
            yield from read_around_damage(self._of_samples, ids, lambda pk: Fault(FaultType.UNREADABLE, SAMPLE, pk))

    def _of_samples(self, ids: Sequence[int]) -> Iterator[Fault]:
        loaded_samples, own = load_samples([Sample(pk=pk) for pk in ids], self._parameters), among("sample", ids)
        current = {each.pk for loaded in loaded_samples for each in loaded.evaluations}
        superseded = set(Evaluation.objects.filter(own).values_list("pk", flat=True)) - current
        earlier, verdicts = defaultdict(list), defaultdict(list)
        for evaluation in Evaluation.objects.in_bulk(superseded).values():
            earlier[evaluation.sample_id].append(evaluation)
        for verdict in SampleVerdict.objects.filter(own).exclude(verdict=""):
            verdicts[verdict.sample_id].append(verdict)
        for loaded in loaded_samples:
            yield from self._of_sample(loaded, earlier[loaded.sample.pk], verdicts[loaded.sample.pk])
            yield from _summary_faults(loaded)

    def _of_sample(self, loaded: LoadedSample, earlier: list[Evaluation], verdicts: list[SampleVerdict]) -> list[Fault]:
        confirmed, of_whole = self.judge_again(loaded)
        results = {each.pk: each for each in loaded.revisions}
        faults, founded = [], {}
        for evaluation in (*earlier, *loaded.evaluations):
            if (EVALUATION, evaluation.pk) in self._already_reported:
                continue
            if evaluation.pk not in confirmed or not _columns_agree(evaluation):
                fault = self._replay(evaluation, results)
                faults += [fault] if fault else []
                if fault and fault.type in (FaultType.UNFOUNDED, FaultType.CRASH):
                    continue
            founded[evaluation.pk] = evaluation
        for verdict in verdicts:
            cited = [founded[pk] for pk in verdict.evaluation_ids if pk in founded]
            if len(cited) == len(verdict.evaluation_ids) and (VERDICT, verdict.pk) not in self._already_reported:
                faults += _verdict_faults(verdict, cited)
        # Where one evaluation is named, or a record was altered, the whole differs for that very reason.
        named = {(each.kind, each.record_id) for each in faults}
        is_explained = self._already_reported or any((EVALUATION, each.pk) in named for each in loaded.evaluations)
        if of_whole and loaded.verdict and not is_explained and (VERDICT, loaded.verdict.pk) not in named:
            faults.append(_fault(of_whole, VERDICT, loaded.verdict.pk))
        return faults

    def judge_again(self, loaded: LoadedSample) -> tuple[set[int], engine.Discrepancy | None]:
        """Send the sample down the road that made its verdict. Gives the evaluations that came out the same."""
        then = loaded.verdict
        if then is None or then.line_id is None:
            return set(), None
        try:
            now, evaluations = self.judge(then.line_id).evaluate(loaded, clock.now())
            same = {each.pk for each in evaluations if each.pk}
            changed = [each for each in (*loaded.evaluations, *evaluations) if each.pk not in same]
            if not changed and (now.verdict, now.excluded) == (then.verdict, then.excluded):
                return same, None
            version = min((each.stored.engine for each in loaded.evaluations), default=engine.engine_version())
            detail = f"verdict: {then.verdict} → {now.verdict}; {_outcomes(changed, self._parameters)}"
            found = engine.Discrepancy.between(version, [each.judgement for each in changed or evaluations], detail)
        except Exception as error:
            return set(), engine.Discrepancy.from_error(error)
        # The names, classes and factors of parameters may be edited, and that changes which limit a result meets.
        edits = Item.objects.filter(kind=kind_of(Parameter), entry__at__gt=then.at)
        return same, None if found.cause is engine.Cause.SOFTWARE and edits.exists() else found

    def _replay(self, evaluation: Evaluation, results: dict[int, Result]) -> Fault | None:
        """Replay one evaluation, and give a fault if it does not follow from the results and limit that it cites."""
        try:
            if not self._is_founded(evaluation, results):
                return Fault(FaultType.UNFOUNDED, EVALUATION, evaluation.pk)
            found = engine.replay(evaluation.stored)
        except Exception as error:
            if isinstance(error, Refusal) or self._already_reported:
                return Fault(FaultType.UNFOUNDED, EVALUATION, evaluation.pk)
            found = engine.Discrepancy.from_error(error)
        return _fault(found, EVALUATION, evaluation.pk) if found else None

    def _is_founded(self, evaluation: Evaluation, results: dict[int, Result]) -> bool:
        line, requirement = self._line(evaluation.line_id), evaluation.judgement.requirement
        cited = [results[pk] for pk in evaluation.result_ids if pk in results]
        return (
            _columns_agree(evaluation)
            and line.allows(requirement)
            and line.links(requirement) == (evaluation.parameter_id, evaluation.limit_id, evaluation.rule_id)
            and len(cited) == len(evaluation.result_ids)
            and evaluation.stored.rests_on(engine_measurement(each, line.specification) for each in cited)
        )


def _readable_parameters() -> dict[int, Parameter]:
    ids = list(Parameter.objects.values_list("pk", flat=True))
    found = read_around_damage(lambda some: Parameter.objects.filter(pk__in=some), ids, lambda _pk: None)
    return {each.pk: each for each in found if each}


def _columns_agree(evaluation: Evaluation) -> bool:
    judgement = evaluation.judgement
    columns = evaluation.verdict, evaluation.reason or None, evaluation.case, evaluation.engine_version
    return columns == (judgement.verdict, judgement.reason, judgement.case, str(evaluation.stored.engine))


def _verdict_faults(verdict: SampleVerdict, cited: list[Evaluation]) -> Iterator[Fault]:
    judgements = [each.judgement for each in cited]
    try:
        again = engine.sample_verdict(judgements)
    except Exception as error:
        yield _fault(engine.Discrepancy.from_error(error), VERDICT, verdict.pk)
        return
    if again != verdict.verdict:
        version = max((each.stored.engine for each in cited), default=engine.engine_version())
        found = engine.Discrepancy.between(version, judgements, f"verdict: {verdict.verdict} → {again}")
        yield _fault(found, VERDICT, verdict.pk)


def _outcomes(evaluations: list[Evaluation], parameters: Mapping[int, Parameter]) -> str:
    """For each parameter, what is stored and what comes out today."""
    outcomes: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for each in evaluations:
        outcomes[parameters[each.parameter_id].slug][each.pk is None].append(each.reason or each.verdict)
    return "; ".join(
        f"{slug}: {', '.join(was) or '–'} → {', '.join(now) or '–'}" for slug, (was, now) in outcomes.items()
    )


def _fault(found: engine.Discrepancy, kind: str, pk: int) -> Fault:
    return Fault(found.cause.value, kind, pk, detail=found.detail, corrections=found.corrections)


def _summary_faults(loaded: LoadedSample) -> Iterator[Fault]:
    sample = loaded.sample
    shown = [getattr(sample, name) for name in SUMMARY]
    sum_up(loaded)
    pairs = [(name, getattr(sample, name), value) for name, value in zip(SUMMARY, shown, strict=True)]
    if differing := [f"{name}: {right or '–'} → {found or '–'}" for name, right, found in pairs if right != found]:
        yield Fault(FaultType.SUMMARY, SAMPLE, sample.pk, detail="; ".join(differing))
