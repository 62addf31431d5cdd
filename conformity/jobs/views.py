from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from conformity.accounts.permissions import Can, needs
from conformity.jobs import services
from conformity.jobs.models import Job
from conformity.pages.paging import page_of
from conformity.pages.requests import local_address
from conformity.refusal import NotAllowed, Refusal


@needs(Can.READ_RECORDS)
def job_list(request: HttpRequest) -> HttpResponse:
    jobs = Job.objects.select_related("owner").defer("arguments", "cursor", "result")
    return render(request, "jobs/list.html", {"page": page_of(request, jobs)})


@needs(Can.READ_RECORDS)
def job_detail(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "jobs/detail.html", {"job": get_object_or_404(Job, pk=pk)})


@needs(Can.READ_RECORDS)
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job.objects.defer("arguments", "cursor"), pk=pk)
    return render(request, "jobs/bar.html", {"job": job}) if job.is_open else HttpResponseClientRefresh()


@needs(Can.READ_RECORDS)
@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    return _steer(request, pk, services.cancel)


@needs(Can.READ_RECORDS)
@require_POST
def resume(request: HttpRequest, pk: int) -> HttpResponse:
    return _steer(request, pk, services.resume)


def _steer(request: HttpRequest, pk: int, service: Callable[..., None]) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk)
    try:
        service(job, by=request.user)
    except NotAllowed:
        raise
    except Refusal as refusal:
        messages.warning(request, str(refusal))
    return redirect(local_address(request.POST.get("next"), job.get_absolute_url()))
