from django.http import HttpResponse
from django.shortcuts import redirect, render

from conformity.accounts.permissions import Can, needs
from conformity.pages.forms import refusals_on
from conformity.pages.requests import Request
from conformity.reports import services, signing
from conformity.reports.forms import CertificateForm
from conformity.reports.models import Certificate

LARGEST = 1024 * 1024


@needs(Can.ADMINISTER)
def certificate(request: Request) -> HttpResponse:
    for button, service in {"generate": services.make_self_signed, "remove": services.remove_certificate}.items():
        if button in request.POST:
            service(by=request.user)
            return redirect("reports:certificate")
    form = CertificateForm(request.POST, request.FILES) if request.method == "POST" else CertificateForm()
    if form.is_valid():
        with refusals_on(form):
            given = form.cleaned_data
            services.load_certificate(given["bundle"].read(LARGEST), given["passphrase"], by=request.user)
            return redirect("reports:certificate")
    in_use = Certificate.in_use()
    context = {"form": form, "certificate": in_use, "faults": signing.faults_of(in_use)}
    return render(request, "reports/certificate.html", context)
