"""The one way through a file, for a preview, a dry run and the import itself."""

from collections.abc import Iterator
from typing import Any

from conformity.assessment import Record
from conformity.contracts.models import Order
from conformity.contracts.services import register_order
from conformity.imports import actions
from conformity.imports.batch import Batch
from conformity.imports.findings import Findings
from conformity.imports.identities import Identities
from conformity.imports.models import Import, RowNotTaken
from conformity.imports.source import Source
from conformity.jobs.runs import Run
from conformity.trail import steps

#: About half a second of writing, which is how long others may have to wait for their own turn.
BATCH_RESULTS = 4000
_FIRST_BATCH_RESULTS = 200


def survey(source: Source) -> tuple[dict[str, Any], list[RowNotTaken]]:
    """Go through the file in memory."""
    findings, identities, not_taken = Findings(), Identities(source), source.rows_not_read()
    for samples in _portions(source):
        found, rows = Batch(source, identities, samples, _order(source.upload)).account()
        findings.add(found)
        not_taken += rows
    return source.description() | findings.to_json(), not_taken


def work_through(source: Source, run: Run, *, recording: bool) -> dict[str, Any]:
    """Go through the file as a job. Each chunk holds whole samples, the rows left out of them, and the totals."""
    total, identities = len(source.reading.records), Identities(source)
    cursor = run.cursor or {"rows": 0, "samples": 0}
    findings = Findings.from_json(cursor)
    not_read = source.rows_not_read()
    while rows := not_read[cursor["rows"] : cursor["rows"] + BATCH_RESULTS]:
        cursor = cursor | {"rows": cursor["rows"] + len(rows)}
        with run.chunk(total=total, cursor=cursor):
            _keep(rows, run)
    run.progress(run.done, total)
    for samples in _portions(source, cursor["samples"]):
        batch = Batch(source, identities, samples, _order(source.upload))
        with run.chunk(done=run.done + sum(len(records) for _number, records in samples)):
            if recording:
                _commit(batch, source.upload)
            found, rows = batch.account()
            findings.add(found)
            _keep(rows, run)
            run.cursor = cursor = cursor | findings.to_json() | {"samples": cursor["samples"] + len(samples)}
    return source.description() | findings.to_json() | {"summary": findings.summary()}


def _portions(source: Source, first: int = 0) -> Iterator[list[tuple[str, list[Record]]]]:
    """The first of many is small, because it is drafted again once its order exists."""
    opens_many = first == 0 and len(source.reading.records) > BATCH_RESULTS
    portion, size = [], max(BATCH_RESULTS - _FIRST_BATCH_RESULTS, 0) if opens_many else 0
    for sample in source.samples[first:]:
        portion.append(sample)
        size += len(sample[1])
        if size >= BATCH_RESULTS:
            yield portion
            portion, size = [], 0
    if portion:
        yield portion


def _order(upload: Import) -> Order:
    """Where new samples go. It stays unsaved until there is one, so that a file sent again leaves no empty order."""
    if upload.order:
        return upload.order
    agreement = upload.agreement
    only_order = None if agreement.is_standing else Order.objects.filter(agreement__code=agreement.code).first()
    return only_order or Order(client=agreement.client, agreement=agreement, statement_requested=True)


def _commit(batch: Batch, upload: Import) -> None:
    with steps.step(actions.ORDER_CHOSEN, by=upload.owner):
        if batch.is_out_of_date():
            batch.draft(_order(upload))
        if upload.order is None and batch.registers_samples:
            order = _order(upload)
            if order.pk is None:
                order = register_order(
                    order.client, by=upload.owner, statement_requested=True, agreement=order.agreement
                )
            upload.order = order
            upload.save(update_fields=["order"])
            batch.draft(order)
        batch.plan.commit()


def _keep(rows: list[RowNotTaken], run: Run) -> None:
    for row in rows:
        row.job = run.job
    RowNotTaken.objects.bulk_create(rows)
