"""Writes what was added to loaded_samples."""

import datetime as dt
from collections.abc import Sequence
from functools import cache, partial
from operator import attrgetter, itemgetter
from typing import Any

from django.db import connection, connections, models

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
from conformity.trail.inserting import insert_rows
from conformity.trail.steps import Step

_MODELS = (Sample, SampleRevision, Start, Result, SignOff, Evaluation, SampleVerdict, Supersession)
#: The services make every value of these themselves, so the trail need not read them back.
_EXACTLY_TYPED = (Start, Result, Evaluation, SampleVerdict)


def save_samples(loaded_samples: list[LoadedSample], step: Step, *, on: dt.date) -> None:
    known = [loaded.sample for loaded in loaded_samples if loaded.sample.pk is not None]
    new: dict[Any, list[Any]] = {model: [] for model in _MODELS}
    for loaded in loaded_samples:
        sum_up(loaded)
        loaded.sample.stamp += 1
        own = (loaded.sample, loaded.revision, loaded.start, loaded.verdict)
        for record in (*own, *loaded.revisions, *loaded.sign_offs.values(), *loaded.evaluations):
            if record is not None and record._state.adding:
                new[type(record)].append(record)
    _number(new[Sample], on)
    for model, records in new.items():
        _give_keys(model, records)
    for loaded in loaded_samples:
        new[Supersession] += _link(loaded, step)
    _give_keys(Supersession, new[Supersession])
    for model, records in new.items():
        if records:
            _insert(model, records, step)
    _update_summaries(known)


def sum_up(loaded: LoadedSample) -> None:
    """Set the columns that lists read, from the records."""
    sample = loaded.sample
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


def _link(loaded: LoadedSample, step: Step) -> list[Supersession]:
    sample, verdict = loaded.sample, loaded.verdict
    sample.revision_id = loaded.revision.id
    for record in (loaded.revision, loaded.start, verdict, *loaded.revisions, *loaded.evaluations):
        if record is not None and record._state.adding:
            # The attribute's own setter would drop a sample that is at hand, and is slow.
            vars(record)["sample_id"] = sample.id
    if verdict is None or not verdict._state.adding:
        return []
    ids = {result.ref: str(result.id) for result in loaded.latest.values()}
    for evaluation in loaded.evaluations:
        if evaluation._state.adding:
            evaluation.judged = " ".join([ids[str(each.ref)] for each in evaluation.judgement.measurements])
    verdict.revision_id, verdict.cause, verdict.by_id = loaded.revision.id, step.action, step.by.pk
    verdict.evaluation_ids = [evaluation.id for evaluation in loaded.evaluations]
    return [
        Supersession(evaluation_id=each.id, since_id=verdict.id, of_failure=each.judgement.fails)
        for each in loaded.outdated
    ]


def _give_keys(model: Any, records: Sequence[Any]) -> None:
    """Keys are taken ahead of the insert, so that records can point at each other. The open step keeps others out."""
    if not records:
        return
    table, count = model._meta.db_table, len(records)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            sequence = "pg_get_serial_sequence(%s, 'id')"
            cursor.execute(f"SELECT setval({sequence}, nextval({sequence}) + %s)", [table, table, count - 1])
        else:
            cursor.execute("SELECT coalesce(max(seq), 0) + %s FROM sqlite_sequence WHERE name = %s", [count, table])
        (last,) = cursor.fetchone()
    for pk, record in enumerate(records, last - count + 1):
        record.id = pk


def _insert(model: Any, records: Sequence[models.Model], step: Step) -> None:
    fields, alias = model._meta.concrete_fields, connection.alias
    names = [field.attname for field in fields]
    columns = dict(zip(names, zip(*map(itemgetter(*names), map(vars, records)), strict=True), strict=True))
    insert_rows(model._meta.db_table, {field.column: _prepared(field, columns[field.attname]) for field in fields})
    for record in records:
        record._state.adding, record._state.db = False, alias
    if model in _EXACTLY_TYPED:
        step.appended(model, columns)
    else:
        step.added(model, columns["id"])


def _prepared(field: Any, values: Sequence[Any]) -> Sequence[Any]:
    prepare = partial(field.get_db_prep_save, connection=connections[connection.alias])
    if isinstance(field, models.DateField):
        return list(map(cache(prepare), values))
    return list(map(prepare, values)) if isinstance(field, models.JSONField) else values


def _update_summaries(samples: list[Sample]) -> None:
    if not samples:
        return
    columns = [field.attname for field in Sample._meta.concrete_fields if field.name in Sample.summary]
    read = attrgetter(*columns, "pk")
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {Sample._meta.db_table} SET {', '.join(f'{column} = %s' for column in columns)} WHERE id = %s",
            [read(sample) for sample in samples],
        )
