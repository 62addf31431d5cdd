"""From reviewed samples to issued reports."""

import hashlib
from base64 import b64encode
from collections.abc import Iterable
from dataclasses import dataclass, field
from io import BytesIO

from django.contrib import messages
from django.http import FileResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from conformity.accounts.permissions import Can, may, needs
from conformity.accounts.signing_in import confirm_password
from conformity.contracts.models import Order
from conformity.jobs.services import start
from conformity.pages.forms import refusals_on, sent
from conformity.pages.paging import page_of
from conformity.pages.requests import Request, ids_in
from conformity.refusal import Refusal
from conformity.reports import selectors, services
from conformity.reports.draft import MOST_SAMPLES, Draft
from conformity.reports.forms import BatchForm, DraftForm, SignForm, WithdrawalForm
from conformity.reports.models import Certificate, Report
from conformity.reports.tasks import issue_many
from conformity.samples.models import Sample, State

#: A longer report is previewed as a PDF only.
MOST_SAMPLES_ON_SCREEN = 6


@dataclass
class ReadyOrder:
    order: Order
    samples: list[Sample] = field(default_factory=list)

    @property
    def mark(self) -> str:
        """The value of the order's checkbox. It changes when a sample is added or changed, so a stale page is seen."""
        state = repr([(sample.pk, sample.stamp) for sample in self.samples])
        return f"{self.order.pk}-{hashlib.sha256(state.encode()).hexdigest()[:16]}"

    def drafts(self, *, separately: bool, annex: bool) -> list[Draft]:
        groups = [[sample] for sample in self.samples] if separately else [self.samples]
        return [Draft(samples, annex=annex) for samples in groups]


@needs(Can.READ_RECORDS)
def new(request: Request) -> HttpResponseBase:
    named = list(Sample.objects.filter(pk__in=ids_in(request.GET, "sample")).order_by("pk"))
    order = named[0].order if named else Order.objects.filter(pk__in=ids_in(request.GET, "order")).first()
    if order is None:
        return redirect("reports:ready")
    open_samples = order.samples.filter(reported_stamp__isnull=True).order_by("pk")
    if not (open_samples.filter(pk__in=ids_in(request.GET, "sample")) if named else open_samples).exists():
        issued = selectors.reports_of(named or order.samples.all()).current().first()
        return redirect(issued or "reports:ready")
    finished = open_samples.filter(state__in=[State.REVIEWED, State.REJECTED])
    chosen = named or list(finished[:MOST_SAMPLES]) or list(open_samples[:MOST_SAMPLES])
    return _prepare(request, order, Draft(chosen, language=order.client.language))


@needs(Can.ISSUE_REPORTS)
def amend(request: Request, pk: int) -> HttpResponseBase:
    report = get_object_or_404(Report, pk=pk)
    return _prepare(request, report.order, Draft.amending(report))


def _prepare(request: Request, order: Order, proposed: Draft) -> HttpResponseBase:
    """One page shows the draft, takes the choices and the password, and issues what it showed."""
    form = DraftForm(sent(request), order, proposed)
    draft = proposed if not form.is_bound else form.draft() if form.is_valid() else None
    sign_form = SignForm(request.POST if "authorise" in request.POST else None, use_required_attribute=False)
    if draft and sign_form.is_valid():
        with refusals_on(sign_form):
            services.require_signatory(request.user)
            confirm_password(request, request.user, sign_form.cleaned_data["password"])
            report = services.authorise_and_issue(draft, by=request.user, digest=request.POST.get("digest", ""))
            messages.success(request, _("Report %(report)s is issued.") % {"report": report})
            return redirect(report)
    preview = None
    if draft:
        try:
            preview = services.preview(draft)
        except Refusal as refusal:
            messages.error(request, str(refusal))
    if preview and "pdf" in request.POST:
        return FileResponse(BytesIO(preview.pdf()), as_attachment=True, filename="draft.pdf")
    pages = preview.pages() if preview and len(preview.content["samples"]) <= MOST_SAMPLES_ON_SCREEN else []
    context = {
        "order": order,
        "amends": proposed.amends,
        "form": form,
        "sign_form": sign_form,
        "preview": preview,
        "pages": [b64encode(page).decode() for page in pages],
        "may_sign": _may_sign(request),
        "certificate": Certificate.in_use(),
    }
    return render(request, "reports/prepare.html", context)


@needs(Can.READ_RECORDS)
def ready(request: Request) -> HttpResponseBase:
    form, marks = BatchForm(sent(request)), request.POST.getlist("order")
    page = page_of(request, selectors.ready_samples().select_related("order__client"), size=MOST_SAMPLES)
    rows = _by_order(page)
    if form.is_valid():
        with refusals_on(form):
            services.require_signatory(request.user)
            drafts = _chosen(rows, marks, form)
            confirm_password(request, request.user, form.cleaned_data["password"])
            signatures, refused = services.authorise_many(drafts, by=request.user)
            if not signatures:
                raise Refusal(*refused)
            for reason in refused:
                messages.warning(request, reason)
            return redirect(start(issue_many, by=request.user, signatures=[each.pk for each in signatures]))
    context = {"form": form, "page": page, "rows": rows, "marks": marks, "may_sign": _may_sign(request)}
    context |= {
        "authorised": selectors.awaiting_issue().count(),
        "outdated": selectors.outdated_reports()[:MOST_SAMPLES],
    }
    return render(request, "reports/ready.html", context)


@needs(Can.ISSUE_REPORTS)
@require_POST
def issue_authorised(request: Request) -> HttpResponseBase:
    waiting = list(selectors.awaiting_issue().values_list("pk", flat=True))
    return redirect(start(issue_many, by=request.user, signatures=waiting) if waiting else "reports:ready")


@needs(Can.ISSUE_REPORTS)
def withdraw(request: Request, pk: int) -> HttpResponseBase:
    report, form = get_object_or_404(selectors.reports(), pk=pk), WithdrawalForm(sent(request))
    if form.is_valid():
        with refusals_on(form):
            confirm_password(request, request.user, form.cleaned_data["password"])
            services.withdraw(report, by=request.user, reason=form.cleaned_data["reason"])
            return redirect(report)
    return render(request, "reports/withdraw.html", {"report": report, "form": form})


def _by_order(samples: Iterable[Sample]) -> list[ReadyOrder]:
    found: dict[int, ReadyOrder] = {}
    for sample in samples:
        found.setdefault(sample.order_id, ReadyOrder(sample.order)).samples.append(sample)
    return list(found.values())


def _chosen(rows: list[ReadyOrder], marks: list[str], form: BatchForm) -> list[Draft]:
    if set(marks) - {row.mark for row in rows}:
        raise Refusal(_("Some of these orders changed after the page was opened. Look at them and choose again."))
    if not marks:
        raise Refusal(_("Tick the orders to report on."))
    separately, annex = form.cleaned_data["separately"], form.cleaned_data["annex"]
    return [draft for row in rows if row.mark in marks for draft in row.drafts(separately=separately, annex=annex)]


def _may_sign(request: Request) -> bool:
    return may(request.user, Can.ISSUE_REPORTS) and request.user.is_signatory
