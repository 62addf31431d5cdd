from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from conformity.accounts.permissions import Can, needs
from conformity.contracts.models import Agreement, State
from conformity.insights import services, tasks
from conformity.insights.forms.what_if import WhatIfForm
from conformity.insights.what_if.findings import Findings
from conformity.jobs.models import Job
from conformity.pages.forms import sent


@needs(Can.READ_RECORDS)
def ask(request: Any) -> HttpResponse:
    form = WhatIfForm(sent(request), client=request.GET.get("client", ""), agreement=request.GET.get("agreement", ""))
    if form.is_valid():
        return redirect("insights:study", services.start_study(by=request.user, **form.cleaned_data).pk)
    return render(request, "insights/what_if.html", {"form": form})


@needs(Can.READ_RECORDS)
def study(request: Any, pk: int) -> HttpResponse:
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
def attach(request: Any, pk: int) -> HttpResponse:
    agreement = services.attach_study(get_object_or_404(Job, pk=pk, kind=tasks.what_if.code), by=request.user)
    messages.success(request, _("The comparison is attached. The client will see it in the agreement."))
    return redirect(agreement)
