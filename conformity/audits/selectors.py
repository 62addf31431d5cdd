"""Finding records by their numbers, and what auditors have said of them."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, Q, QuerySet

from conformity.audits.models import Finding, FindingAnswer, RecordReview, Validation
from conformity.reports.models import Report
from conformity.samples.models import Sample
from conformity.trail.records import Record
from conformity.trail.snapshots import kind_of, record_models

MOST_MATCHES = 20


def numbered(text: str) -> tuple[list[Report], list[Sample]]:
    """The reports and samples that have this number or, if none has, whose numbers contain it."""
    reports, samples = Report.objects.all().listed(), Sample.objects.select_related("order__client").order_by("-pk")
    for lookup in ("number", "number__iexact", "number__icontains"):
        test = {lookup: text}
        found = list(reports.filter(**test)[:MOST_MATCHES]), list(samples.filter(**test)[:MOST_MATCHES])
        if any(found):
            break
    return found


def reference(record: Record) -> str:
    return f"{kind_of(record)}:{record.pk}"


def record_at(address: str) -> Record | None:
    """The record behind a ``reference``, if there is one."""
    kind, _colon, pk = address.partition(":")
    model = next((each for each in record_models() if kind_of(each) == kind), None)
    is_id = pk.isascii() and pk.isdecimal() and len(pk) < 19
    return model._base_manager.filter(pk=pk).first() if model and is_id else None


def findings() -> QuerySet[Finding]:
    return Finding.objects.select_related("by").prefetch_related("answers__by")


def open_findings() -> QuerySet[Finding]:
    """Those that the quality manager has not answered."""
    return findings().filter(~Exists(FindingAnswer.objects.filter(finding=OuterRef("pk"))))


def findings_on(records: Iterable[Record]) -> QuerySet[Finding]:
    return findings().filter(_naming(records))


def reviews_of(records: Iterable[Record]) -> QuerySet[RecordReview]:
    return RecordReview.objects.filter(_naming(records)).select_related("by")


def validations() -> QuerySet[Validation]:
    return Validation.objects.select_related("by").defer("checks")


def _naming(records: Iterable[Record]) -> Q:
    return Q(*(Q(kind=kind_of(each), record_id=each.pk) for each in records), Q(pk__in=[]), _connector=Q.OR)
