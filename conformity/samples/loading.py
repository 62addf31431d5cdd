"""All that is on record about a sample, read for any number of samples in a fixed number of queries."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from django.db.models import QuerySet

from conformity import engine
from conformity.catalog.models import Parameter
from conformity.samples.models import (
    Evaluation,
    Exclusion,
    Receipt,
    Result,
    Sample,
    SampleRevision,
    SampleVerdict,
    SignOff,
    Start,
    State,
)
from conformity.trail.reading import among

Slot = tuple[int, int]


@dataclass(eq=False)
class LoadedSample:
    """It is built from the append-only records alone, never from the sample's summary columns.

    Services add records to it before they are saved; those have no primary key yet.
    """

    sample: Sample
    revision: SampleRevision
    #: The catalog's parameters by id, shared among samples.
    parameters: Mapping[int, Parameter]
    start: Start | None = None
    #: Every revision of every result, oldest first, by the name that evaluations know it by.
    by_ref: dict[str, Result] = field(default_factory=dict)
    #: The latest revision, for each parameter's id and replicate.
    latest: dict[Slot, Result] = field(default_factory=dict)
    #: The latest submission or review, by the result's id.
    sign_offs: dict[int, SignOff] = field(default_factory=dict)
    verdict: SampleVerdict | None = None
    #: The current ones, in the engine's order.
    evaluations: list[Evaluation] = field(default_factory=list)
    #: Those that an unsaved verdict is about to supersede.
    outdated: list[Evaluation] = field(default_factory=list)

    def add(self, result: Result) -> None:
        self.by_ref[result.ref] = result
        self.latest[result.parameter_id, result.replicate] = result

    def sign(self, result: Result, step: SignOff.Step, **fields: object) -> None:
        self.sign_offs[result.pk] = SignOff(result=result, step=step.value, **fields)

    def slug(self, record: Result | Evaluation) -> str:
        return self.parameters[record.parameter_id].slug

    @property
    def revisions(self) -> list[Result]:
        return list(self.by_ref.values())

    @property
    def results(self) -> list[Result]:
        """The current results, in the order in which they were first entered."""
        return [result for result in self.latest.values() if result.value]

    @property
    def changes(self) -> list[Result]:
        """Every revision of the results that were changed after they were first entered."""
        return [each for each in self.revisions if self.latest[each.parameter_id, each.replicate].revision > 1]

    @property
    def is_rejected(self) -> bool:
        return self.revision.receipt == Receipt.REJECTED

    @property
    def testing_began_at(self) -> dt.datetime | None:
        """The earliest time at which any record says that the sample was being tested."""
        if self.start is None:
            return None
        stated = [self.revision.tested_from, *(result.measured_at for result in self.results)]
        return min([self.start.at, *map(_end_of_minute, filter(None, stated))])

    @property
    def testing_ended_at(self) -> dt.datetime | None:
        """As stated, or else the time of the last measurement. A correction is no measurement."""
        first_entered: dict[Slot, dt.datetime] = {}
        for result in self.revisions:
            if result.change != "correct":
                first_entered[result.parameter_id, result.replicate] = result.entered_at
        times = [each.measured_at or first_entered[each.parameter_id, each.replicate] for each in self.results]
        return self.revision.tested_to or max(times, default=None)

    @property
    def missing(self) -> list[str]:
        """The slugs of the parameters whose results are still to come."""
        done = {self.slug(result) for result in self.results}
        done.update(self.slug(each) for each in self.evaluations if each.reason != engine.Reason.NO_RESULT)
        missing = [slug for slug in self.revision.requested if slug not in done]
        if missing and done:
            met = self._other_forms(done) | self._classes_tested()
            missing = [slug for slug in missing if slug not in met]
        awaited = [self.slug(result) for result in self.latest.values() if result.is_awaited]
        return list(dict.fromkeys([*missing, *awaited]))

    def _other_forms(self, slugs: set[str]) -> set[str]:
        """Nitrate meets a request for nitrate as N, and the other way round."""
        pairs = [
            {parameter.slug, self.parameters[parameter.converts_to_id].slug}
            for parameter in self.parameters.values()
            if parameter.converts_to_id
        ]
        return {slug for pair in pairs if pair & slugs for slug in pair}

    def _classes_tested(self) -> set[str]:
        """Atrazine meets a request for each pesticide."""
        members = (each for each in self.evaluations if self.parameters[each.parameter_id].classes)
        limits = (each.judgement.requirement.limit for each in members)
        return {limit.parameter for limit in limits if limit and limit.each_of_class}

    def step_of(self, result: Result) -> str:
        """A ``SignOff.Step``, or nothing before the first submission."""
        sign_off = self.sign_offs.get(result.pk)
        return sign_off.step if sign_off else ""

    @property
    def unreviewed(self) -> list[Result]:
        """Retractions count too: taking a result away needs a second person as much as adding one."""
        return [result for result in self.latest.values() if self.step_of(result) != SignOff.Step.REVIEWED]

    @property
    def submitted(self) -> list[Result]:
        if not self.sign_offs:
            return []
        return [result for result in self.latest.values() if self.step_of(result) == SignOff.Step.SUBMITTED]

    @property
    def notes_for_reviewer(self) -> list[SignOff]:
        """What was said as results came to review, such as why they are back."""
        sign_offs = (self.sign_offs[result.pk] for result in self.submitted)
        return list({each.comment: each for each in sign_offs if each.comment}.values())

    @property
    def unsubmitted(self) -> list[Result]:
        waiting = [result for result in self.unreviewed if not result.is_awaited]
        return [result for result in waiting if self.step_of(result) != SignOff.Step.SUBMITTED]

    @property
    def state(self) -> State:
        if self.is_rejected:
            return State.REJECTED
        if self.start is None:
            return State.REGISTERED
        if self.submitted:
            return State.IN_REVIEW
        done = self.sign_offs and self.results and not self.unreviewed and not self.missing
        return State.REVIEWED if done else State.TESTING

    @property
    def judgement(self) -> engine.SampleJudgement | None:
        """As it was stored. There is none without a request, an agreement or a result."""
        if self.verdict is None or not self.verdict.verdict:
            return None
        judgements = tuple(evaluation.judgement for evaluation in self.evaluations)
        return engine.SampleJudgement(judgements, engine.Verdict(self.verdict.verdict))

    @property
    def excluded(self) -> dict[str, Exclusion]:
        """What the statement leaves out and why, by slug."""
        return {slug: Exclusion(cause) for slug, cause in self.verdict.excluded.items()} if self.verdict else {}

    def results_of(self, evaluation: Evaluation) -> list[Result]:
        """One for each of its judgement's measurements."""
        return [self.by_ref[str(ref)] for ref in evaluation.judgement.refs]


def parameters_by_id() -> dict[int, Parameter]:
    return Parameter.objects.in_bulk()


def load_samples(
    samples: Iterable[Sample] | QuerySet[Sample], parameters: Mapping[int, Parameter] | None = None
) -> list[LoadedSample]:
    """Fresh from the database, in the order given. A query set with no order gives the order of registration."""
    if isinstance(samples, QuerySet):
        ids = list((samples if samples.ordered else samples.order_by("pk")).values_list("pk", flat=True))
    else:
        ids = list(dict.fromkeys(sample.pk for sample in samples))
    if not ids:
        return []
    parameters, own = parameters or parameters_by_id(), among("sample", ids)
    # The stamp is read first, so that it is never newer than the records.
    fresh = {sample.pk: sample for sample in Sample.objects.filter(pk__in=ids).select_related("order__client")}
    found = {}
    for revision in SampleRevision.objects.filter(own).select_related("point").order_by("number"):
        revision.sample = fresh[revision.sample_id]
        found[revision.sample_id] = LoadedSample(revision.sample, revision, parameters)
    # Verdicts are read before results, so that none rests on a result that a colleague is saving just now.
    _add_verdicts(found, parameters)
    for start in Start.objects.filter(own):
        found[start.sample_id].start = start
    for result in Result.objects.filter(own).prefetch_related("method", "analyst").order_by("pk"):
        result.sample, result.parameter = fresh[result.sample_id], parameters[result.parameter_id]
        found[result.sample_id].add(result)
    owners = {result.pk: loaded for loaded in found.values() for result in loaded.revisions}
    for sign_off in SignOff.objects.filter(among("result__sample", ids)).select_related("by").order_by("pk"):
        if sign_off.result_id in owners:
            owners[sign_off.result_id].sign_offs[sign_off.result_id] = sign_off
    return [found[pk] for pk in ids]


def _add_verdicts(found: dict[int, LoadedSample], parameters: Mapping[int, Parameter]) -> None:
    for verdict in SampleVerdict.objects.filter(among("sample", found)).order_by("pk"):
        found[verdict.sample_id].verdict = verdict
    counting = {pk for loaded in found.values() if loaded.verdict for pk in loaded.verdict.evaluation_ids}
    evaluations = Evaluation.objects.filter(among("pk", counting)).in_bulk()
    for loaded in found.values():
        loaded.evaluations = [evaluations[pk] for pk in loaded.verdict.evaluation_ids] if loaded.verdict else []
        for evaluation in loaded.evaluations:
            evaluation.sample, evaluation.parameter = loaded.sample, parameters[evaluation.parameter_id]


def load_sample(sample: Sample) -> LoadedSample:
    return load_samples([sample])[0]


def _end_of_minute(stated: dt.datetime) -> dt.datetime:
    """A time typed as 12:05 does not show that testing began before what was agreed at 12:05:30."""
    return stated if stated.second or stated.microsecond else stated.replace(second=59, microsecond=999_999)
