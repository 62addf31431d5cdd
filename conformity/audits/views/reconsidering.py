"""Statements to reconsider after an upgrade."""

from collections.abc import Iterable, Iterator

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from conformity import engine
from conformity.accounts.permissions import Can, needs, require
from conformity.audits import reconsidering, tasks
from conformity.audits.models import Reconsideration
from conformity.jobs.models import Job
from conformity.pages.paging import page_of
from conformity.pages.requests import Request
from conformity.refusal import Refusal
from conformity.reports.selectors import reports
from conformity.samples.lines import Line
from conformity.samples.loading import parameters_by_id
from conformity.samples.models import Evaluation


@needs(Can.AUDIT)
def reconsiderations(request: Request) -> HttpResponse:
    closed = "closed" in request.GET
    page = page_of(request, reconsidering.reconsiderations().filter(Q(is_open=not closed)), 20)
    job = Job.objects.filter(kind=tasks.find_statements.code).first()
    context = {"page": page, "cards": list(_cards(page)), "closed": closed, "job": job}
    return render(request, "audits/reconsiderations.html", context)


@needs(Can.AUDIT)
def reconsideration(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(reconsidering.reconsiderations(), pk=pk)
    if request.method != "POST":
        return render(request, "audits/reconsideration.html", next(_cards([found])))
    require(request.user, Can.RECONSIDER_STATEMENTS)
    try:
        if request.POST.get("step") == "judge":
            reconsidering.judge_again(found, by=request.user)
        else:
            reconsidering.sign_off(found, by=request.user, reason=request.POST.get("reason", ""))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect(found)


def _cards(rows: Iterable[Reconsideration]) -> Iterator[dict[str, object]]:
    parameters = parameters_by_id()

    def lines(pk: int, texts: list[list[str]]) -> list[Line]:
        return [Line(parameters[pk], [], Evaluation(inputs=inputs, outputs=outputs)) for inputs, outputs in texts]

    for found in rows:
        yield {
            "found": found,
            "reasons": engine.reasons_for(found.corrections),
            "reports": list(reports().filter(items__sample=found.sample, items__verdict=found.stated)),
            "judged_again": reconsidering.judged_again(found),
            "differences": [
                (parameters[each["parameter"]], [lines(each["parameter"], each[side]) for side in ("then", "today")])
                for each in found.differences
            ],
        }
