"""Who did what and when, from the procedure's approval to the last word of an auditor."""

from collections.abc import Iterable
from typing import Any

from conformity.audits.tracing.trace import Trace
from conformity.catalog.models import Method, Procedure, Specification
from conformity.contracts.models import Acceptance, Agreement, Order
from conformity.reports.models import Report
from conformity.samples.lines import as_measured
from conformity.samples.models import Result, SampleVerdict
from conformity.trail import selectors as trail
from conformity.trail.models import Entry, StoredFile
from conformity.trail.records import Record
from conformity.trail.snapshots import kind_of

#: The records that an event names. The others only come along with these.
_NAMED = (Procedure, Specification, Method, Agreement, Acceptance, Order, Report, StoredFile)
MOST_NAMED = 6


def timeline(trace: Trace, remarks: Iterable[Record] = ()) -> list[Entry]:
    """Each entry has ``names``, and the ``verdict`` that it gave the sample, if any."""
    records = [*(each for each in trace.documents if isinstance(each, _NAMED)), *trace.own_records, *remarks]
    names = {(kind_of(each), each.pk): str(each) for each in records if isinstance(each, _NAMED)}
    for report in trace.reports:
        names.pop((kind_of(StoredFile), report.pdf_id), None)
    for each in trace.now.revisions:
        typed = as_measured(each).text if each.value else each.get_change_display()
        names[kind_of(Result), each.pk] = f"{each.parameter}: {typed}"
    verdicts = {(kind_of(SampleVerdict), each.pk): each.verdict for each in trace.verdicts}
    covered: dict[int, list[tuple[str, int]]] = {}
    for number, kind, pk in trail.items_of(records).order_by("pk").values_list("entry", "kind", "record_id"):
        covered.setdefault(number, []).append((kind, pk))
    entries: list[Any] = list(Entry.objects.filter(number__in=covered).select_related("user").order_by("number"))
    for entry in entries:
        named = [names[key] for key in covered[entry.number] if key in names]
        entry.names = [*named[:MOST_NAMED], "…"] if len(named) > MOST_NAMED else named
        entry.verdict = next((verdicts[key] for key in covered[entry.number] if key in verdicts), "")
    return entries
