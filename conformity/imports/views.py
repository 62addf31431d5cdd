from collections import Counter

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.dateparse import parse_date
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from conformity import engine, tables
from conformity.accounts.permissions import Can, may, needs
from conformity.documents import Json
from conformity.imports import selectors, services
from conformity.imports.findings import remarks
from conformity.imports.forms import ProfileForm, ReadingForm, UploadForm
from conformity.imports.models import Import
from conformity.pages.forms import refusals_on
from conformity.pages.paging import page_of
from conformity.pages.requests import Request
from conformity.trail import files


@needs(Can.READ_RECORDS)
def import_list(request: Request) -> HttpResponse:
    return render(request, "imports/list.html", {"page": page_of(request, selectors.imports())})


@needs(Can.ENTER_RESULTS)
def upload_file(request: Request) -> HttpResponse:
    form = (
        UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm(initial=request.GET.dict())
    )
    if form.is_valid():
        with refusals_on(form):
            return redirect(services.upload_file(by=request.user, **form.cleaned_data))
    return render(
        request, "imports/upload.html", {"form": form, "limit": tables.limits.MAX_BYTES // tables.limits.MEGABYTE}
    )


@needs(Can.READ_RECORDS)
def import_detail(request: Request, pk: int) -> HttpResponse:
    return _page(request, _import(pk))


@needs(Can.ENTER_RESULTS)
@require_POST
def decide(request: Request, pk: int) -> HttpResponse:
    """Answer, adjust or confirm. A change that has not been previewed is previewed, whichever button sent it."""
    upload, user = _import(pk), request.user
    if upload.confirmed_at:
        return redirect(upload)
    if upload.job is None or request.POST.get("preview") != str(upload.job.pk):
        messages.warning(request, _("The preview has changed since this page was opened. Look at it again."))
        return redirect(upload)
    if "answer" in request.POST:
        services.answer(upload, request.POST["answer"], by=user)
        return redirect(upload)
    form = ReadingForm(upload, _found(upload), request.POST)
    if form.is_valid():
        with refusals_on(form):
            if "confirm" in request.POST and not form.has_changed():
                services.confirm(upload, upload.job, by=user)
            else:
                services.adjust(upload, by=user, **form.details())
                messages.info(request, _("The file is read again. Nothing has been recorded yet."))
            return redirect(upload)
    return _page(request, _import(pk), form=form)


@needs(Can.ENTER_RESULTS)
@require_POST
def save_profile(request: Request, pk: int) -> HttpResponse:
    upload, form = _import(pk), ProfileForm(request.POST)
    if form.is_valid():
        with refusals_on(form):
            saved = services.save_profile(upload, form.cleaned_data["name"], by=request.user)
            messages.success(request, _("The profile %(name)s is saved.") % {"name": saved})
            return redirect(upload)
    return _page(request, upload, profile_form=form)


@needs(Can.READ_RECORDS)
def original(request: Request, pk: int) -> HttpResponseBase:
    return files.download(_import(pk).file)


@needs(Can.READ_RECORDS)
def rows_not_taken(request: Request, pk: int) -> HttpResponse:
    upload = _import(pk)
    header = [_("Row"), _("Reason"), *(upload.job.result.get("headers", []) if upload.job else [])]
    content = tables.csv_bytes(header, selectors.table_not_taken(upload))
    disposition = content_disposition_header(True, f"rows-not-taken-{pk}.csv")
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers={"Content-Disposition": disposition})


def _import(pk: int) -> Import:
    return get_object_or_404(selectors.imports(), pk=pk)


def _found(upload: Import) -> Json:
    """A job that has not reached its end has its totals so far in its cursor."""
    return (upload.job.result or upload.job.cursor or {}) if upload.job else {}


def _page(request: Request, upload: Import, **forms: object) -> HttpResponse:
    found = _found(upload)
    context: Json = {
        "upload": upload,
        "job": upload.job,
        "found": found,
        "counts": Counter(found.get("counts", {})),
        "verdicts": [(code, count) for code in engine.Verdict if (count := found.get("verdicts", {}).get(code))],
        "first_results": [each | {"date": parse_date(each["date"])} for each in found.get("first_results", [])],
        "remarks": list(remarks(found)),
        "page": page_of(request, selectors.rows_not_taken(upload).defer("cells"), 25),
        "earlier": selectors.earlier_import(upload),
    }
    if upload.owner == request.user and may(request.user, Can.ENTER_RESULTS) and upload.job and upload.job.result:
        context["form"] = None if upload.confirmed_at else ReadingForm(upload, found)
        context["profile_form"] = ProfileForm(initial={"name": found.get("profile")}) if "mapping" in found else None
    return render(request, "imports/detail.html", context | forms)
