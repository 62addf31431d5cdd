"""Verification, evidence packs and backups."""

import re
import tempfile
from contextlib import ExitStack

from django import forms
from django.conf import settings
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from conformity.accounts.permissions import Can, needs
from conformity.accounts.signing_in import confirm_password
from conformity.audits import tasks
from conformity.audits.backup.making import back_up_for_download
from conformity.audits.evidence.keys import installation_fingerprint
from conformity.audits.evidence.scope import Scope
from conformity.audits.evidence.writing import MOST_KEPT
from conformity.audits.models import Backup, EvidencePack, Verification
from conformity.audits.selectors import backup_warning, listed_in
from conformity.clients.models import Client
from conformity.jobs.models import Job
from conformity.jobs.services import start
from conformity.pages.access.forms import password_field
from conformity.pages.forms import DateInput, refusals_on, sent
from conformity.pages.requests import Request
from conformity.refusal import Refusal
from conformity.reports.models import ReportedSample
from conformity.samples.models import Sample
from conformity.trail.checkpoints import parse_hash

SHOWN = 20


class CheckpointForm(forms.Form):
    checkpoint = forms.CharField(
        label=_("Checkpoint from an old report, backup or evidence pack"),
        help_text=_(
            "Optional. It shows whether the trail was cut short or rewritten. The first 16 characters will do."
        ),
        required=False,
        max_length=200,
        widget=forms.TextInput({"class": "mono", "autocomplete": "off", "spellcheck": "false"}),
    )


class ScopeForm(forms.Form):
    client = forms.ModelChoiceField(
        Client.objects.all(), label=_("Client"), required=False, empty_label=_("All clients")
    )
    first = forms.DateField(label=_("Sampled from"), required=False, widget=DateInput)
    last = forms.DateField(label=_("Sampled until"), required=False, widget=DateInput)
    sample = forms.CharField(
        label=_("Numbers of samples or reports"),
        help_text=_("Optional. One on each line."),
        required=False,
        widget=forms.Textarea({"rows": 2}),
    )

    def scope(self) -> Scope:
        given = self.cleaned_data
        numbers = [each.strip() for each in re.split(r"[\r\n]", given["sample"]) if each.strip()]
        on_reports = ReportedSample.objects.filter(report__number__in=numbers).order_by("pk")
        reported = list(on_reports.values_list("report__number", "sample__number"))
        # A number that both a report and a sample bear stands for both.
        only_reports = {report for report, _sample in reported}
        only_reports -= set(Sample.objects.filter(number__in=only_reports).values_list("number", flat=True))
        numbers = [each for each in numbers if each not in only_reports] + [sample for _report, sample in reported]
        return Scope(
            list(dict.fromkeys(numbers)), given["client"].code if given["client"] else "", given["first"], given["last"]
        )


class BackupForm(forms.Form):
    passphrase = password_field(
        _("Passphrase for the backup"),
        "new-password",
        required=False,
        help_text=_(
            "At least 12 characters. Keep it safe: nobody can recover it. With none, the file is not encrypted."
        ),
    )
    again = password_field(_("The passphrase again"), "new-password", required=False)
    password = password_field(_("Your own password"), "current-password")

    def clean(self) -> None:
        if self.cleaned_data.get("passphrase") != self.cleaned_data.get("again"):
            self.add_error("again", _("The two passphrases differ. Try again."))


@needs(Can.AUDIT)
def verification(request: Request) -> HttpResponseBase:
    form = CheckpointForm(sent(request))
    if form.is_valid():
        with refusals_on(form, "checkpoint"):
            printed = form.cleaned_data["checkpoint"]
            start(tasks.verify_records, by=request.user, checkpoint=printed and parse_hash(printed))
            return redirect("audits:verification")
    earlier = list(Verification.objects.select_related("by").defer("listed")[:SHOWN])
    last = next((each for each in earlier if str(each.pk) == request.GET.get("run")), earlier[0] if earlier else None)
    faults, disagreements = listed_in(last) if last else ([], [])
    context = {"form": form, "last": last, "earlier": earlier, "faults": faults, "disagreements": disagreements}
    return render(request, "audits/integrity/verification.html", context | _job(request, tasks.verify_records.code))


@needs(Can.AUDIT)
def evidence(request: Request) -> HttpResponseBase:
    initial = {"client": request.GET.get("client"), "sample": "\n".join(request.GET.getlist("sample"))}
    form = ScopeForm(sent(request), initial=initial)
    if form.is_valid():
        with refusals_on(form):
            scope = form.scope()
            scope.samples()
            days = [day and day.isoformat() for day in (scope.first, scope.last)]
            arguments = {"numbers": scope.numbers, "client": scope.client, "days": days}
            start(tasks.write_evidence, by=request.user, title=str(scope)[:200], **arguments)
            return redirect("audits:evidence")
    packs = EvidencePack.objects.select_related("by")[:MOST_KEPT]
    context = {"form": form, "packs": packs, "fingerprint": installation_fingerprint()}
    return render(request, "audits/integrity/evidence.html", context | _job(request, tasks.write_evidence.code))


def _job(request: Request, kind: str) -> dict[str, Job | None]:
    return {"job": Job.objects.filter(owner=request.user, kind=kind).first()}


@needs(Can.AUDIT)
def download_pack(request: HttpRequest, pk: int) -> FileResponse:
    pack = get_object_or_404(EvidencePack, pk=pk)
    try:
        return FileResponse(pack.path.open("rb"), as_attachment=True, filename=pack.name)
    except FileNotFoundError as error:
        raise Refusal(_("This pack is no longer kept on the server. Make a new one.")) from error


@needs(Can.ADMINISTER)
def backups(request: Request) -> HttpResponseBase:
    form = BackupForm(sent(request))
    if form.is_valid():
        # Not a job: a job's arguments are stored, and a passphrase must never be.
        with refusals_on(form), ExitStack() as unless_sent:
            confirm_password(request, request.user, form.cleaned_data["password"])
            secret = form.cleaned_data["passphrase"]
            name = f"labcompliance-{timezone.localtime():%Y-%m-%d-%H%M}.{'backup' if secret else 'tar.gz'}"
            file = unless_sent.enter_context(tempfile.TemporaryFile(dir=settings.DATA_FOLDER, prefix="."))
            back_up_for_download(file, name, passphrase=secret, by=request.user)
            file.seek(0)
            unless_sent.pop_all()
            return FileResponse(file, as_attachment=True, filename=name)
    context = {"form": form, "backups": Backup.objects.select_related("by")[:SHOWN], "warning": backup_warning()}
    return render(request, "audits/integrity/backups.html", context)
