"""Writes what a service has added to loaded samples."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import TypeVar

from django.db.models import F, OuterRef, Subquery

from conformity.accounts.numbering import Kind, take_numbers
from conformity.samples.loading import LoadedSample
from conformity.samples.models import (
    Evaluation,
    Result,
    Sample,
    SampleRevision,
    SampleVerdict,
    SignOff,
    Start,
    State,
    Supersession,
)
from conformity.samples.services.lookups import Lookups
from conformity.samples.services.orders import freeze_orders, note_coverage, note_late_terms
from conformity.trail import steps
from conformity.trail.actions import ADDED
from conformity.trail.inserting import insert_instances
from conformity.trail.records import Record

R = TypeVar("R", SampleRevision, Start, Result, Evaluation, SampleVerdict)
_SUMMARY = [name for name in Sample.summary if name not in ("revision", "stamp")]


def save_samples(changed: Iterable[LoadedSample], lookups: Lookups, action: str, reason: str = "") -> None:
    """One entry of the trail for each client, so that an evidence pack shows nothing of another."""
    by_client: dict[int, list[LoadedSample]] = {}
    for loaded in changed:
        by_client.setdefault(loaded.sample.order.client_id, []).append(loaded)
    for loaded_samples in by_client.values():
        frozen = freeze_orders(loaded_samples, lookups)
        with steps.step(action, by=lookups.by, reason=reason):
            _insert_samples(loaded_samples, lookups.today)
            _insert_verdicts(loaded_samples, action, lookups.by.pk)
            _update_summaries(loaded_samples)
            note_late_terms(loaded_samples, lookups.by)
        if frozen:
            note_coverage(Sample.objects.filter(order__in=frozen))


def _insert_samples(loaded_samples: list[LoadedSample], today: dt.date) -> None:
    new = [loaded.sample for loaded in loaded_samples if loaded.sample.pk is None]
    _number(new, today)
    _insert(Sample, new)
    _insert_new(SampleRevision, [(loaded, loaded.revision) for loaded in loaded_samples])
    _insert_new(Start, [(loaded, loaded.start) for loaded in loaded_samples if loaded.start])
    _insert_new(Result, [(loaded, each) for loaded in loaded_samples for each in loaded.revisions])
    sign_offs = (each for loaded in loaded_samples for each in loaded.sign_offs.values())
    SignOff.objects.bulk_create([each for each in sign_offs if each.pk is None])


def _insert_verdicts(loaded_samples: list[LoadedSample], action: str, by_id: int) -> None:
    """A verdict cites its evaluations by their ids, and they cite their results, so each waits for the last."""
    verdicts = [(loaded, new) for loaded in loaded_samples if (new := loaded.verdict) and not new.pk]
    for loaded, _verdict in verdicts:
        for evaluation in loaded.evaluations:
            evaluation.judged = " ".join(str(each.pk) for each in loaded.results_of(evaluation))
    _insert_new(Evaluation, [(loaded, each) for loaded, _verdict in verdicts for each in loaded.evaluations])
    for loaded, verdict in verdicts:
        verdict.revision_id, verdict.cause, verdict.by_id = loaded.revision.pk, action, by_id
        verdict.evaluation_ids = [each.pk for each in loaded.evaluations]
    _insert_new(SampleVerdict, verdicts)
    Supersession.objects.bulk_create(
        Supersession(evaluation_id=each.pk, since_id=verdict.pk, of_failure=each.judgement.fails)
        for loaded, verdict in verdicts
        for each in loaded.outdated
    )


def _insert_new(model: type[R], records: list[tuple[LoadedSample, R]]) -> None:
    """Those that are new, each under its sample."""
    new: list[R] = []
    for loaded, record in records:
        if not record.pk:
            record.sample = loaded.sample
            new.append(record)
    _insert(model, new)


def _insert(model: type[Record], records: Sequence[Record]) -> None:
    if not records:
        return
    with steps.joined_step(ADDED) as step:
        insert_instances(model, records)
        step.added(model, [each.pk for each in records])


def _update_summaries(loaded_samples: list[LoadedSample]) -> None:
    """One statement for all samples that stand alike."""
    alike: dict[tuple[object, ...], list[int]] = {}
    for loaded in loaded_samples:
        sum_up(loaded)
        loaded.sample.stamp += 1
        alike.setdefault(tuple(getattr(loaded.sample, name) for name in _SUMMARY), []).append(loaded.sample.pk)
    latest = SampleRevision.objects.filter(sample=OuterRef("pk")).order_by("-number").values("pk")[:1]
    for summary, ids in alike.items():
        columns = dict(zip(_SUMMARY, summary, strict=True))
        Sample.objects.filter(pk__in=ids).update(revision=Subquery(latest), stamp=F("stamp") + 1, **columns)


def sum_up(loaded: LoadedSample) -> None:
    """Set the columns that lists read, from the records."""
    sample = loaded.sample
    sample.revision_id = loaded.revision.pk
    sample.state = loaded.state.value
    sample.verdict = loaded.verdict.verdict if loaded.verdict else ""
    sample.due_on = None if sample.state in (State.REVIEWED, State.REJECTED) else loaded.revision.due_on
    sample.awaits_review = bool(loaded.submitted) and not loaded.is_rejected
    unfinished = not loaded.sign_offs or loaded.missing or loaded.unsubmitted or not loaded.results
    sample.awaits_results = bool(unfinished) and not loaded.is_rejected


def _number(samples: list[Sample], on: dt.date) -> None:
    given = {sample.number for sample in samples}

    def in_use(numbers: list[str]) -> set[str]:
        return given.union(Sample.objects.filter(number__in=numbers).values_list("number", flat=True))

    if unnumbered := [sample for sample in samples if not sample.number]:
        for sample, number in zip(unnumbered, take_numbers(Kind.SAMPLE, len(unnumbered), on, in_use), strict=True):
            sample.number = number
