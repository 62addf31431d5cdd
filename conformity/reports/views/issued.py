"""Finding, reading and sending issued reports."""

from django.conf import settings
from django.contrib import messages
from django.db.models import Q
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from conformity.accounts.permissions import Can, needs, public, require
from conformity.jobs.models import Job
from conformity.jobs.services import start
from conformity.pages.forms import refusals_on, sent
from conformity.pages.paging import page_of
from conformity.pages.requests import Request, ids_in
from conformity.refusal import Refusal
from conformity.reports import selectors, services
from conformity.reports.forms import OUTDATED, FilterForm, SendForm
from conformity.reports.models import ReportedSample, ReportQuerySet
from conformity.reports.tasks import send_many
from conformity.samples.forms.search import holding
from conformity.trail import files
from conformity.trail import selectors as trail

MOST_IN_ARCHIVE = 2000


@needs(Can.READ_RECORDS)
def report_list(request: Request) -> HttpResponse:
    form = FilterForm(request.GET)
    page = page_of(request, selectors.with_items(_found(form)).prefetch_related("dispatches"))
    outdated = selectors.changed_items().filter(report__in=page.rows).values_list("report", flat=True)
    context = {"form": form, "page": page, "outdated": set(outdated), "can_mail": settings.EMAIL_CONFIGURED}
    return render(request, "reports/list.html", context)


@needs(Can.READ_RECORDS)
@require_POST
def act_on_many(request: Request) -> HttpResponseBase:
    """The ZIP holds the ticked reports, or with none ticked all that the filter finds."""
    ticked = ids_in(request.POST, "report")
    chosen = selectors.reports().filter(pk__in=ticked) if ticked else _found(FilterForm(request.GET))
    if "send" in request.POST:
        require(request.user, Can.SEND_REPORTS)
        if not ticked:
            raise Refusal(_("Tick the reports to send."))
        return redirect(start(send_many, by=request.user, reports=sorted(each.pk for each in chosen)))
    reports = list(chosen[: MOST_IN_ARCHIVE + 1])
    if not 0 < len(reports) <= MOST_IN_ARCHIVE:
        raise Refusal(_("A ZIP file takes 1 to %(most)s reports. Change the filter.") % {"most": MOST_IN_ARCHIVE})
    return FileResponse(services.archive(reports), as_attachment=True, filename="reports.zip")


@needs(Can.READ_RECORDS)
def detail(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(selectors.reports(), pk=pk)
    form = SendForm(sent(request), initial={"address": report.order.client.email})
    if form.is_valid():
        with refusals_on(form):
            dispatch = services.send(report, by=request.user, address=form.cleaned_data["address"])
            messages.success(request, _("The report was sent to %(email)s.") % {"email": dispatch.address})
            return redirect(report)
    samples = {item.sample.number: item.sample for item in report.items.select_related("sample")}
    context = {
        "report": report,
        "parts": [(samples[part["number"]], part) for part in report.data["samples"]],
        "changed": [item.sample for item in selectors.changed_items().filter(report=report).select_related("sample")],
        "history": trail.history([report, report.signature]),
        "dispatches": report.dispatches.order_by("pk"),
        "form": form,
        "can_mail": settings.EMAIL_CONFIGURED,
        "address": selectors.public_address(report.token),
    }
    return render(request, "reports/detail.html", context)


@needs(Can.READ_RECORDS)
def pdf(request: Request, pk: int) -> FileResponse:
    return files.download(get_object_or_404(selectors.reports(), pk=pk).pdf)


@public
@never_cache
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """Whoever holds the report may ask. The page names no client, sample or result, and gives no reasons."""
    report = get_object_or_404(selectors.reports(), token=token)
    response = render(request, "reports/verify.html", {"report": report})
    response["X-Robots-Tag"] = "noindex"
    return response


def _found(form: FilterForm) -> ReportQuerySet:
    if not form.is_valid():
        return selectors.reports().none()
    asked = form.cleaned_data
    found = selectors.outdated_reports() if asked["standing"] == OUTDATED else selectors.reports()
    if asked["standing"] not in ("", OUTDATED):
        found = found.standing(asked["standing"])
    if text := asked["q"]:
        of_sample = Q(pk__in=ReportedSample.objects.filter(sample__number=text).values("report"))
        named = holding(text, "number", "order__client__name") | Q(order__number=text)
        found = found.filter(named | of_sample)
    if asked["first"]:
        found = found.filter(issued_on__gte=asked["first"])
    if asked["last"]:
        found = found.filter(issued_on__lte=asked["last"])
    if asked["job"]:
        given = get_object_or_404(Job, pk=asked["job"]).arguments
        found = found.filter(Q(signature__in=given.get("signatures", [])) | Q(pk__in=given.get("reports", [])))
    return found
