"""The home page, search, and the pages that look back over many results."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django.views.decorators.vary import vary_on_headers

from conformity.accounts.permissions import Can, needs
from conformity.contracts.models import Agreement, State
from conformity.insights import tasks
from conformity.insights.forms.explorer import ExplorerForm
from conformity.insights.forms.history import PeriodForm, TrendForm, WhatIfForm, past_year
from conformity.insights.home.checklist import checklist, next_line
from conformity.insights.home.notices import notices_for
from conformity.insights.home.queues import queues_of
from conformity.insights.review import review_of
from conformity.insights.search import search
from conformity.insights.trends import exceedances_in, trend_of
from conformity.insights.what_if.findings import Findings
from conformity.jobs.models import Job
from conformity.pages.forms import sent
from conformity.pages.requests import Request


@needs(Can.SIGN_IN)
def home(request: Request) -> HttpResponse:
    lines, queues = checklist(request.laboratory), queues_of(request.user, request.laboratory)
    context = {
        "checklist": lines,
        "done": sum(line.is_done for line in lines),
        "next_line": next_line(lines, request.user),
        "notices": notices_for(request.user),
        "queues": queues,
        "next_queue": next((queue for queue in queues if queue.action), None),
    }
    return render(request, "insights/home.html", context)


@needs(Can.READ_RECORDS)
def trends(request: Request) -> HttpResponse:
    today = request.laboratory.today()
    form = TrendForm(request.GET, today)
    context: dict[str, object] = {"form": form}
    if form.is_valid() and form.chosen:
        context["year"] = year = min(form.period[1], today).year
        context["trend"] = trend_of(form.samples, form.chosen, form.period)
        context["exceedances"] = exceedances_in(year, form.samples, form.chosen)
    return render(request, "insights/trends.html", context)


@needs(Can.READ_RECORDS)
def review(request: Request) -> HttpResponse:
    form = PeriodForm(past_year(request.laboratory.today()) | request.GET.dict())
    summary = review_of(form.period) if form.is_valid() else None
    return render(request, "insights/review.html", {"form": form, "review": summary})


@needs(Can.READ_RECORDS)
def find(request: Request) -> HttpResponse:
    text = request.GET.get("q", "")
    found = search(text)
    if found.exact:
        return redirect(found.exact)
    return render(request, "insights/search.html", {"text": text, "groups": found.groups})


@needs(Can.READ_RECORDS)
@vary_on_headers("HX-Request")
def explorer(request: Request) -> HttpResponse:
    form = ExplorerForm(request.GET)
    template = "insights/explorer_outcome.html" if request.htmx else "insights/explorer.html"
    return render(request, template, {"form": form, "scenario": form.scenario()})


@needs(Can.READ_RECORDS)
def ask(request: Request) -> HttpResponse:
    form = WhatIfForm(sent(request), client=request.GET.get("client", ""), agreement=request.GET.get("agreement", ""))
    if form.is_valid():
        return redirect("insights:study", tasks.start_study(by=request.user, **form.cleaned_data).pk)
    return render(request, "insights/what_if.html", {"form": form})


@needs(Can.READ_RECORDS)
def study(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk, kind=tasks.what_if.code)
    agreement = get_object_or_404(Agreement.objects.select_related("client"), pk=job.arguments["agreement"])
    outcome = job.result.get("study")
    context = {
        "job": job,
        "agreement": agreement,
        "is_draft": agreement.state == State.DRAFT,
        "agreed": set(agreement.lines.values_list("rule", flat=True)),
        "findings": Findings(outcome) if outcome and outcome["samples"] else None,
    }
    return render(request, "insights/study.html", context)


@needs(Can.KEEP_AGREEMENTS)
@require_POST
def attach(request: Request, pk: int) -> HttpResponse:
    agreement = tasks.attach_study(get_object_or_404(Job, pk=pk, kind=tasks.what_if.code), by=request.user)
    messages.success(request, _("The comparison is attached. The client will see it in the agreement."))
    return redirect(agreement)
