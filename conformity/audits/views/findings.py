"""Findings, their answers, and an auditor's word that they reviewed a record."""

from typing import TypedDict

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from conformity.accounts.permissions import Can, needs, require
from conformity.audits import selectors, services
from conformity.audits.browsing.reading import Reader
from conformity.audits.forms import AnswerForm, FindingForm, ReviewForm
from conformity.audits.models import Finding, RecordReview
from conformity.pages.forms import refusals_on, sent
from conformity.pages.paging import page_of
from conformity.pages.requests import Request, local_address
from conformity.reports.models import Report
from conformity.samples.models import Sample
from conformity.trail.records import Record


class Remarks(TypedDict):
    """The context of ``audits/remarks.html``."""

    reference: str
    reviews: QuerySet[RecordReview]
    findings: QuerySet[Finding]


def remarks_on(record: Record, *related: Record) -> Remarks:
    return {
        "reference": selectors.reference(record),
        "reviews": selectors.reviews_of([record, *related]),
        "findings": selectors.findings_on([record, *related]),
    }


def _about(record: Record | None) -> dict[str, object] | None:
    if record is None:
        return None
    page = {Sample: "audits:sample", Report: "audits:report"}.get(type(record))
    url = (
        reverse(page, args=[record.pk])
        if page
        else reverse("audits:trail", query={"record": selectors.reference(record)})
    )
    return {"kind": record._meta.verbose_name, "name": str(record), "url": url}


@needs(Can.RECORD_FINDINGS)
def review(request: Request) -> HttpResponse:
    form = ReviewForm(sent(request), initial=request.GET.dict())
    with refusals_on(form):
        if form.is_valid():
            services.record_review(by=request.user, **form.cleaned_data)
            messages.success(request, _("Your review is on record."))
            return redirect(local_address(request.POST.get("next", "")))
    about = _about(selectors.record_at(form["record"].value() or ""))
    return render(
        request, "audits/remark_form.html", {"form": form, "about": about, "title": _("I reviewed this record")}
    )


@needs(Can.RECORD_FINDINGS)
def new_finding(request: Request) -> HttpResponse:
    form = FindingForm(sent(request), initial={"record": request.GET.get("record")})
    with refusals_on(form):
        if form.is_valid():
            return redirect(services.record_finding(by=request.user, **form.cleaned_data))
    about = _about(selectors.record_at(form["record"].value() or ""))
    return render(request, "audits/remark_form.html", {"form": form, "about": about, "title": _("Record a finding")})


@needs(Can.AUDIT)
def findings(request: Request) -> HttpResponse:
    rows = selectors.open_findings() if request.GET.get("open") else selectors.findings()
    page, reader = page_of(request, rows), Reader()
    named = [(each, reader.name_at(each.kind, each.record_id)) for each in page]
    return render(request, "audits/findings.html", {"page": page, "named": named})


@needs(Can.AUDIT)
def finding(request: Request, pk: int) -> HttpResponse:
    found, form = get_object_or_404(selectors.findings(), pk=pk), AnswerForm(sent(request))
    if form.is_bound:
        require(request.user, Can.ANSWER_FINDINGS)
    with refusals_on(form):
        if form.is_valid():
            services.answer_finding(found, by=request.user, **form.cleaned_data)
            return redirect(found)
    context = {"finding": found, "form": form, "about": _about(selectors.record_at(found.about))}
    return render(request, "audits/finding.html", context)
