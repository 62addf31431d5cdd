"""The retention register and the validation report."""

from io import BytesIO

from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from conformity.accounts.permissions import Can, needs
from conformity.audits import selectors, services
from conformity.audits.forms import DisposalForm
from conformity.audits.retention import Retention
from conformity.audits.validation import validation_document, validation_pdf
from conformity.contracts.models import Order
from conformity.pages.forms import refusals_on, sent
from conformity.pages.paging import page_of
from conformity.pages.requests import Request


@needs(Can.AUDIT)
def retention(request: Request) -> HttpResponse:
    passed = not request.GET.get("kept")
    page = page_of(request, Retention().register(passed=passed))
    return render(request, "audits/retention.html", {"page": page, "passed": passed})


@needs(Can.KEEP_ARCHIVE)
def disposal(request: Request, pk: int) -> HttpResponse:
    order, form = get_object_or_404(Order, pk=pk), DisposalForm(sent(request))
    with refusals_on(form):
        if form.is_valid():
            services.record_disposal(order, by=request.user, **form.cleaned_data)
            messages.success(request, _("The disposal is on record."))
            return redirect("audits:retention")
    about = {"kind": Order._meta.verbose_name, "name": str(order), "url": order.get_absolute_url()}
    return render(request, "audits/remark_form.html", {"form": form, "about": about, "title": _("Record a disposal")})


@needs(Can.AUDIT)
def validations(request: Request) -> HttpResponse:
    if request.method == "POST":
        return redirect(services.validate_software(by=request.user))
    return render(request, "audits/validations.html", {"page": page_of(request, selectors.validations())})


@needs(Can.AUDIT)
def validation(request: Request, pk: int) -> HttpResponseBase:
    run = get_object_or_404(selectors.validations(), pk=pk)
    if request.GET.get("format") == "pdf":
        return FileResponse(BytesIO(validation_pdf(run)), as_attachment=True, filename=f"validation-{run.pk}.pdf")
    return render(request, "audits/validation.html", validation_document(run) | {"run": run})
