"""The one way through a file, for a preview, a dry run and the import itself."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from conformity.accounts.permissions import Can, require
from conformity.contracts.models import Order
from conformity.contracts.services import register_order
from conformity.imports import actions
from conformity.imports.batch import Batch
from conformity.imports.findings import Findings
from conformity.imports.models import Import, RowNotTaken
from conformity.imports.names import NameLookup
from conformity.imports.source import Content, Source
from conformity.jobs.partner import in_turns
from conformity.jobs.runs import Run
from conformity.jobs.second_process import can_share
from conformity.trail import steps

#: About half a second of writing, which is how long others may have to wait for their own turn.
BATCH_RESULTS = 4000
_FIRST_BATCH_RESULTS = 200
#: With fewer batches to go, the import would be over before a second process had read the file.
SHARED_FROM = 6


def survey(source: Source) -> tuple[dict[str, Any], list[RowNotTaken]]:
    """Go through the file in memory."""
    findings, lookup, not_taken = Findings(), NameLookup(source), source.rows_not_read()
    for start, stop in _spans(source):
        found, rows = Batch(source, lookup, source.samples[start:stop], _order(source.upload)).account()
        findings.add(found)
        not_taken += rows
    return source.description() | findings.to_json(), not_taken


def work_through(source: Source, run: Run, *, recording: bool) -> dict[str, Any]:
    """Go through the file as a job. Each chunk holds whole samples, the rows left out of them, and the totals."""
    total, not_read = len(source.contents.records), source.rows_not_read()
    run.cursor = run.cursor or {"rows": 0, "samples": 0}
    while rows := not_read[run.cursor["rows"] :][:BATCH_RESULTS]:
        with run.chunk(total=total, cursor=run.cursor | {"rows": run.cursor["rows"] + len(rows)}):
            _keep(rows, run)
    run.progress(run.done, total)
    chunks, spans = _Chunks(source, run, recording), deque(_spans(source, run.cursor["samples"]))
    # Two processes must not each make an order for the new samples.
    while spans and not (recording and source.upload.order and len(spans) >= SHARED_FROM and can_share()):
        chunks.draft(*spans.popleft())()
    if spans:
        in_turns(run, chunks, spans, _chunks_to_record)
    findings = Findings.from_json(run.cursor)
    return source.description() | findings.to_json() | {"summary": findings.summary()}


def upload_of(run: Run) -> Import:
    require(run.owner, Can.ENTER_RESULTS)
    return Import.objects.select_related("file", "agreement__client", "owner", "order").get(pk=run.arguments["upload"])


class _Chunks:
    def __init__(self, source: Source, run: Run, recording: bool) -> None:
        self._source, self._run, self._recording, self._lookup = source, run, recording, NameLookup(source)

    def draft(self, start: int, stop: int) -> Callable[[], None]:
        run, upload, samples = self._run, self._source.upload, self._source.samples[start:stop]
        batch = Batch(self._source, self._lookup, samples, _order(upload))

        def write() -> None:
            with run.chunk(done=run.done + sum(len(records) for _number, records in samples)):
                if self._recording:
                    _commit(batch, upload)
                    run.check_cursor(samples=start)
                findings, (found, rows) = Findings.from_json(run.cursor), batch.account()
                findings.add(found)
                _keep(rows, run)
                run.cursor = run.cursor | findings.to_json() | {"samples": stop}

        return write

    def is_written(self, stop: int) -> bool:
        return bool(self._run.cursor["samples"] >= stop)


def _chunks_to_record(run: Run) -> _Chunks:
    upload = upload_of(run)
    return _Chunks(Source(upload, Content.of(upload)).read(), run, recording=True)


def _spans(source: Source, start: int = 0) -> Iterator[tuple[int, int]]:
    """Places in the file's samples. The first of many is short, because it is drafted again once its order exists."""
    opens_many = start == 0 and len(source.contents.records) > BATCH_RESULTS
    size = max(BATCH_RESULTS - _FIRST_BATCH_RESULTS, 0) if opens_many else 0
    for stop, (_number, records) in enumerate(source.samples[start:], start + 1):
        size += len(records)
        if size >= BATCH_RESULTS or stop == len(source.samples):
            yield start, stop
            start, size = stop, 0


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
