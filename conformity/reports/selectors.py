"""Which reports there are, and which are still to be made."""

import datetime as dt
from collections.abc import Iterable, Sequence

from django.conf import settings
from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet
from django.db.models.functions import Coalesce
from django.urls import reverse

from conformity.pages.queries import keys_of
from conformity.reports.models import Report, ReportedSample, ReportQuerySet, Signature, is_current
from conformity.samples.models import Result, Sample, SampleVerdict, State
from conformity.trail import clock
from conformity.trail.ownership import with_parts
from conformity.trail.records import Record

#: An authorisation that was not acted on for this long has to be given again.
SIGNATURE_LASTS = dt.timedelta(days=7)


def reports() -> ReportQuerySet:
    return Report.objects.all().listed()


def with_items(found: ReportQuerySet) -> ReportQuerySet:
    items = ReportedSample.objects.select_related("sample", "verdict").order_by("pk")
    return found.prefetch_related(Prefetch("items", items))


def reports_of(samples: Iterable[Sample] | QuerySet[Sample]) -> ReportQuerySet:
    """Whatever their standing."""
    return reports().filter(pk__in=ReportedSample.objects.filter(sample__in=samples).values("report"))


def current_items() -> QuerySet[ReportedSample]:
    return ReportedSample.objects.filter(is_current("report"))


def ready_samples() -> QuerySet[Sample]:
    """Reviewed and on no current report, so they await a signatory. Oldest first."""
    unreported = Sample.objects.filter(state=State.REVIEWED, reported_stamp__isnull=True)
    return unreported.filter(awaits_agreement=False).order_by("pk")


def awaiting_issue() -> QuerySet[Signature]:
    """Authorised and not issued, as when a batch was cancelled. A later signature on the order takes their place."""
    later = Signature.objects.filter(order=OuterRef("order"), pk__gt=OuterRef("pk"), report__isnull=False)
    waiting = Signature.objects.filter(~Exists(later), report__isnull=True, at__gte=clock.now() - SIGNATURE_LASTS)
    return waiting.select_related("order__client").order_by("pk")


def changed_items() -> QuerySet[ReportedSample]:
    """Samples on current reports whose particulars, results or verdict are no longer those that were reported."""
    own = {"sample": OuterRef("sample")}
    new_result = Exists(Result.objects.filter(**own, pk__gt=Coalesce(OuterRef("last_result"), 0)))
    new_verdict = Exists(SampleVerdict.objects.filter(**own, pk__gt=Coalesce(OuterRef("verdict"), 0)))
    touched = current_items().filter(sample__in=keys_of(Sample.objects.filter(stamp__gt=F("reported_stamp"))))
    return touched.filter(~Q(revision=F("sample__revision")) | new_result | new_verdict)


def outdated_reports() -> ReportQuerySet:
    """Each needs an amendment or a withdrawal."""
    return reports().filter(pk__in=changed_items().values("report"))


def records_of(issued: Sequence[Report]) -> list[Record]:
    """The reports with their parts, and the signature and PDF that each refers to."""
    return [*with_parts(issued), *(each.signature for each in issued), *(each.pdf for each in issued)]


def public_address(token: str) -> str:
    """Empty where the laboratory has no public address."""
    return f"{settings.PUBLIC_URL}{reverse('reports:verify', args=[token])}" if settings.PUBLIC_URL else ""
