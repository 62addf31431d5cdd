"""The lists of waiting work, most pressing first. Each reads a bounded number of rows, and none counts them all."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from django.db.models import Exists, Model, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, permissions_of
from conformity.audits.irregularities import latest_irregularities
from conformity.audits.models import Reconsideration
from conformity.audits.reconsidering import open_reconsiderations
from conformity.audits.selectors import open_findings
from conformity.catalog.models import Procedure
from conformity.contracts.models import Agreement
from conformity.contracts.models import State as AgreementState
from conformity.engine import Verdict
from conformity.jobs.models import Job
from conformity.jobs.models import State as JobState
from conformity.pages.admin.workflow import page_of_record
from conformity.reports import selectors as reports
from conformity.samples.models import Sample
from conformity.statements import format_date
from conformity.trail import clock

T = TypeVar("T")
Rows = list[T] | QuerySet[Model, T]
MOST_COUNTED, MOST_SHOWN = 50, 5
RECENT = EXPIRES_SOON = dt.timedelta(days=30)
DUE_SOON = dt.timedelta(days=2)


@dataclass(frozen=True)
class Item:
    label: str
    url: str
    detail: str = ""
    note: str = ""
    verdict: str = ""


@dataclass(frozen=True)
class Queue:
    title: str
    count: str
    items: list[Item]
    url: str
    #: Empty where the list only informs.
    action: str

    @property
    def next_url(self) -> str:
        return self.items[0].url if self.count == "1" or not self.url else self.url


def queues_of(user: User, laboratory: Laboratory) -> list[Queue]:
    """Those that hold anything."""
    held, today = permissions_of(user), laboratory.today()
    queues = [*_procedure(user, laboratory, held), *_testing(held, today), *_reports(held), *_agreements(held, today)]
    return [each for each in (*_reconsider(held), *queues, *_to_know(user, held)) if each.items]


def _queue(title: str, rows: Rows[T], item: Callable[[T], Item], url: str = "", action: str = "") -> Queue:
    found = list(rows[: MOST_COUNTED + 1])
    count = f"{MOST_COUNTED}+" if len(found) > MOST_COUNTED else str(len(found))
    return Queue(title, count, [item(each) for each in found[:MOST_SHOWN]], url, action)


def _samples(**query: str) -> str:
    return reverse("samples:list", query=query)


def _joined(samples: QuerySet[Sample]) -> QuerySet[Sample]:
    return samples.select_related("order__client", "revision")


def _sample(sample: Sample, page: str = "samples:detail") -> Item:
    note = _("due %(date)s") % {"date": format_date(sample.due_on)} if sample.due_on else ""
    return Item(sample.number, reverse(page, args=[sample.pk]), sample.order.client.name, note, sample.verdict)


def _reconsider(held: frozenset[Can]) -> Iterator[Queue]:
    if Can.AUDIT in held and Reconsideration.objects.exists():
        yield _queue(
            _("Statements to reconsider"),
            open_reconsiderations(),
            lambda each: Item(str(each), each.get_absolute_url(), each.sample.order.client.name),
            reverse("audits:reconsiderations"),
            _("Reconsider statements") if Can.RECONSIDER_STATEMENTS in held else "",
        )


def _procedure(user: User, laboratory: Laboratory, held: frozenset[Can]) -> Iterator[Queue]:
    def item(procedure: Procedure) -> Item:
        return Item(str(procedure), page_of_record(procedure), procedure.returned_because or procedure.prepared_name)

    versions, stage = Procedure.objects.all(), Procedure.Stage
    if Can.REVIEW_PROCEDURE in held:
        others = versions if laboratory.works_alone else versions.exclude(prepared_by=user)
        yield _queue(_("Procedure to review"), others.filter(state=stage.PREPARED), item, "", _("Review the procedure"))
    if Can.KEEP_PROCEDURE in held:
        reviewed = versions.filter(state=stage.REVIEWED)
        yield _queue(_("Procedure to approve"), reviewed, item, "", _("Approve the procedure"))
        returned = versions.filter(state=stage.DRAFT).exclude(returned_because="")
        yield _queue(_("Procedure returned to you"), returned, item, "", _("Revise the procedure"))


def _testing(held: frozenset[Can], today: dt.date) -> Iterator[Queue]:
    samples = _joined(Sample.objects.order_by("pk"))
    enter = _("Enter results") if Can.ENTER_RESULTS in held else ""

    def to_enter(sample: Sample) -> Item:
        return _sample(sample, "samples:grid" if enter and sample.awaits_results else "samples:detail")

    if held & {Can.ENTER_RESULTS, Can.KEEP_AGREEMENTS}:
        due = samples.filter(due_on__lte=today + DUE_SOON).order_by("due_on", "pk")
        yield _queue(_("Samples due or overdue"), due, to_enter, "", enter and _("Finish the sample that is due"))
        action = _("Settle the agreement") if Can.KEEP_AGREEMENTS in held else ""
        blocked = samples.filter(awaits_agreement=True)
        yield _queue(_("Samples waiting for an agreement"), blocked, _sample, _samples(waiting="agreement"), action)
    if enter:
        awaited = samples.filter(awaits_results=True)
        yield _queue(_("Samples waiting for results"), awaited, to_enter, _samples(waiting="results"), enter)
    if Can.REVIEW_RESULTS in held:
        submitted = samples.filter(awaits_review=True)
        yield _queue(_("Results to review"), submitted, _sample, _samples(waiting="review"), _("Review results"))


def _reports(held: frozenset[Can]) -> Iterator[Queue]:
    if Can.ISSUE_REPORTS in held:
        yield _queue(
            _("Reports whose samples have changed"),
            reports.outdated_reports(),
            lambda report: Item(report.number, report.get_absolute_url(), report.order.client.name),
            reverse("reports:list", query={"standing": "outdated"}),
            _("Amend reports"),
        )
        ready = _joined(reports.ready_samples())
        yield _queue(_("Samples ready for a report"), ready, _sample, reverse("reports:ready"), _("Issue reports"))


def _agreements(held: frozenset[Can], today: dt.date) -> Iterator[Queue]:
    if Can.KEEP_AGREEMENTS not in held:
        return
    agreements = Agreement.objects.select_related("client").defer("document", "risk_analysis").order_by("pk")
    later = Agreement.objects.filter(code=OuterRef("code"), version__gt=OuterRef("version"))
    latest = ~Exists(later.exclude(state=AgreementState.WITHDRAWN))
    expiring = Q(latest, is_standing=True, valid_to__lte=today + EXPIRES_SOON)
    declined = Q(latest, answered_at__gte=clock.now() - RECENT)
    for state, condition, title, action in (
        (AgreementState.ACCEPTED, Q(), _("Agreements accepted by the client"), _("Put the agreement in force")),
        (AgreementState.IN_FORCE, expiring, _("Agreements about to expire"), _("Renew the agreement")),
        (AgreementState.DECLINED, declined, _("Agreements declined"), _("Offer a new version")),
        (AgreementState.DRAFT, Q(), _("Agreements not yet sent"), _("Finish the agreement")),
        (AgreementState.SENT, Q(), _("Agreements awaiting an answer"), _("Record the client's answer")),
    ):
        url = reverse("admin:contracts_agreement_changelist", query={"state__exact": state})
        yield _queue(title, agreements.filter(condition, state=state), _agreement, url, action)


def _agreement(agreement: Agreement) -> Item:
    note = ""
    if agreement.state == AgreementState.IN_FORCE and agreement.valid_to:
        note = _("valid until %(date)s") % {"date": format_date(agreement.valid_to)}
    elif agreement.state == AgreementState.SENT and agreement.sent_at:
        note = _("sent %(date)s") % {"date": format_date(timezone.localdate(agreement.sent_at))}
    return Item(str(agreement), agreement.get_absolute_url(), agreement.client.name, note)


def _to_know(user: User, held: frozenset[Can]) -> Iterator[Queue]:
    if Can.READ_RECORDS not in held:
        return
    since = clock.now() - RECENT
    failed = Job.objects.filter(state=JobState.FAILED, finished_at__gte=since).defer("arguments", "cursor", "result")
    yield _queue(
        _("Jobs that failed"),
        failed if Can.KEEP_AGREEMENTS in held else failed.filter(owner=user),
        lambda job: Item(str(job), job.get_absolute_url(), job.error),
        reverse("jobs:list"),
        _("See why the job failed"),
    )
    for verdict, title in (
        (Verdict.FAIL, _("Samples that do not conform, last 30 days")),
        (Verdict.CONDITIONAL_FAIL, _("Samples that conditionally do not conform, last 30 days")),
    ):
        # Dates are compared afterwards: asked for recent rows, the database would search all history for more.
        newest = _joined(Sample.objects.filter(verdict=verdict)).order_by("-pk")[: MOST_COUNTED + 1]
        recent = [each for each in newest if each.revision.at >= since]
        yield _queue(title, recent, _sample, _samples(verdict=verdict))
    if Can.AUDIT in held:
        yield _queue(
            _("Findings awaiting an answer"),
            open_findings(),
            lambda finding: Item(str(finding), finding.get_absolute_url(), finding.text),
            reverse("audits:findings"),
            _("Answer the finding") if Can.ANSWER_FINDINGS in held else "",
        )
        yield _queue(
            _("Exceptions, last 30 days"),
            [each for each in latest_irregularities(MOST_COUNTED + 1) if each.at >= since],
            lambda each: Item(str(each.record), each.url, str(each.kind.label)),
            reverse("audits:exceptions"),
        )
