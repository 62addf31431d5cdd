"""Finding records by their numbers, what auditors have said of them, and the last verification and backup."""

import datetime as dt
from collections.abc import Iterable

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory
from conformity.audits.models import Backup, Finding, FindingAnswer, RecordReview, Validation, Verification
from conformity.pages.requests import is_id
from conformity.reports.models import Report
from conformity.samples.models import Sample
from conformity.trail import clock
from conformity.trail.faults import Fault, FaultType
from conformity.trail.records import Record
from conformity.trail.snapshots import kind_of, record_models

MOST_MATCHES = 20
OLD = dt.timedelta(days=7)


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
    return model._base_manager.filter(pk=pk).first() if model and is_id(pk) else None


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


def last_verification() -> Verification | None:
    return Verification.objects.first()


def listed_in(verification: Verification) -> tuple[list[Fault], list[Fault]]:
    """The first of its faults, and of its disagreements."""
    listed = [Fault(fields.pop("harm"), **fields) for fields in map(dict, verification.listed)]
    disagreements = [each for each in listed if each.type == FaultType.DISAGREEMENT]
    return [each for each in listed if each.type != FaultType.DISAGREEMENT], disagreements


def last_backup() -> Backup | None:
    return Backup.objects.first()


def backup_warning() -> str:
    """A sentence for the home page, or nothing while the last backup is less than a week old."""
    last = last_backup()
    if last is None:
        return _("No backup has been made yet. The administrator should make one and keep it on another device.")
    if clock.now() - last.at < OLD:
        return ""
    day = formats.date_format(timezone.localdate(last.at), "SHORT_DATE_FORMAT")
    return _("The last backup (%(date)s) is more than a week old. The administrator should make a new one.") % {
        "date": day
    }


def within(column: str, since: dt.date | None, until: dt.date | None) -> Q:
    """Whole days in the laboratory's time zone, in a form that an index on the column can serve."""
    bounds = {"gte": (since, dt.time.min), "lte": (until, dt.time.max)}
    zone = Laboratory.get().zone if since or until else None
    return Q(
        **{f"{column}__{test}": dt.datetime.combine(day, time, zone) for test, (day, time) in bounds.items() if day}
    )
