"""The one way through a file, for a preview, a dry run and the import itself."""

from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.assessment import Record
from conformity.contracts.models import Order
from conformity.contracts.services import register_order
from conformity.documents import Json
from conformity.imports import actions
from conformity.imports.batch import Batch
from conformity.imports.findings import Findings
from conformity.imports.models import Import, RowNotTaken
from conformity.imports.names import NameLookup
from conformity.imports.source import Source
from conformity.jobs.runs import Run
from conformity.samples.services import Lookups, Outcome, enter_results, preview_results
from conformity.trail import steps

#: About a second of work, which is how long others may have to wait for their own turn.
BATCH_RESULTS = 2000


def survey(source: Source) -> tuple[Json, list[RowNotTaken]]:
    """Go through the file in memory."""
    findings, lookup, not_taken = Findings(), NameLookup(source), source.rows_not_read()
    for samples in _parts(source):
        batch = Batch(source, lookup, samples)
        found, rows = batch.account(_preview(batch, source.upload))
        findings.add(found)
        not_taken += rows
    return source.description() | findings.to_json(), not_taken


def work_through(source: Source, run: Run, *, recording: bool) -> Json:
    """Go through the file as a job. Each chunk holds whole samples, the rows left out of them, and the totals."""
    total, not_read = len(source.contents.records), source.rows_not_read()
    run.cursor = run.cursor or {"rows": 0, "samples": 0}
    while rows := not_read[run.cursor["rows"] :][:BATCH_RESULTS]:
        with run.chunk(total=total, cursor=run.cursor | {"rows": run.cursor["rows"] + len(rows)}):
            _keep(rows, run)
    run.progress(run.done, total)
    upload, lookup = source.upload, NameLookup(source)
    for samples in _parts(source, run.cursor["samples"]):
        if recording:
            if run.done:
                steps.give_way()
            with run.chunk(), steps.step(actions.ORDER_CHOSEN, by=upload.owner):
                batch = Batch(source, lookup, samples)
                _note_progress(run, samples, *batch.account(_record(batch, upload)))
        else:
            batch = Batch(source, lookup, samples)
            found, rows = batch.account(_preview(batch, upload))
            with run.chunk():
                _note_progress(run, samples, found, rows)
    findings = Findings.from_json(run.cursor)
    return source.description() | findings.to_json() | {"summary": findings.summary()}


def upload_of(run: Run) -> Import:
    require(run.owner, Can.ENTER_RESULTS)
    return Import.objects.select_related("file", "agreement__client", "owner", "order").get(pk=run.arguments["upload"])


def _parts(source: Source, start: int = 0) -> Iterator[list[tuple[str, list[Record]]]]:
    part, size = [], 0
    for number, records in source.samples[start:]:
        part.append((number, records))
        size += len(records)
        if size >= BATCH_RESULTS:
            yield part
            part, size = [], 0
    if part:
        yield part


def _preview(batch: Batch, upload: Import) -> list[Outcome]:
    return preview_results(batch.entries, Lookups(upload.owner), batch.intake(_order(upload)))


def _record(batch: Batch, upload: Import) -> list[Outcome]:
    order = _order(upload)
    if upload.order is None and _registers_samples(batch, order, upload.owner):
        if order.pk is None:
            order = register_order(order.client, by=upload.owner, statement_requested=True, agreement=order.agreement)
        upload.order = order
        upload.save(update_fields=["order"])
    return enter_results(batch.entries, by=upload.owner, intake=batch.intake(order))


def _registers_samples(batch: Batch, order: Order, by: User) -> bool:
    """One new sample is enough to tell, and most often the first is taken."""
    lookups, intake = Lookups(by), batch.intake(order)
    by_sample = groupby((each for each in batch.entries if each.sample in batch.new_samples), attrgetter("sample"))
    return any(each.is_new for _number, own in by_sample for each in preview_results(list(own), lookups, intake))


def _order(upload: Import) -> Order:
    """Where new samples go. It stays unsaved until there is one, so that a file sent again leaves no empty order."""
    if upload.order:
        return upload.order
    agreement = upload.agreement
    only_order = None if agreement.is_standing else Order.objects.filter(agreement__code=agreement.code).first()
    return only_order or Order(client=agreement.client, agreement=agreement, statement_requested=True)


def _note_progress(run: Run, samples: list[tuple[str, list[Record]]], found: Findings, rows: list[RowNotTaken]) -> None:
    findings = Findings.from_json(run.cursor)
    findings.add(found)
    _keep(rows, run)
    run.done += sum(len(records) for _number, records in samples)
    run.cursor = run.cursor | findings.to_json() | {"samples": run.cursor["samples"] + len(samples)}


def _keep(rows: list[RowNotTaken], run: Run) -> None:
    for row in rows:
        row.job = run.job
    RowNotTaken.objects.bulk_create(rows)
