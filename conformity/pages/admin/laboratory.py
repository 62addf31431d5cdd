import mimetypes
from base64 import b64encode
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from conformity.accounts import logo, services
from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import Can
from conformity.pages.access.forms import time_zones
from conformity.pages.admin.records import RecordAdmin
from conformity.pages.admin.workflow import page_of_record, workflow_step
from conformity.refusal import Refusal
from conformity.trail.files import read_file


class LaboratoryForm(forms.ModelForm):
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones)
    new_logo = forms.FileField(
        label=_("New logo"),
        required=False,
        help_text=_("A PNG or JPEG picture of up to 2 MB. It is printed on reports."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    reason = forms.CharField(label=_("Reason"), required=False, max_length=500, help_text=_("It is kept in the trail."))


@admin.register(Laboratory)
class LaboratoryAdmin(RecordAdmin):
    read_needs = Can.READ_USERS
    write_needs = Can.ADMINISTER
    form = LaboratoryForm
    readonly_fields = ["present_logo"]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        new_logo, reason = (["new_logo"], ["reason"]) if self.has_change_permission(request, obj) else ([], [])
        letterhead = ["name", "address", "email", "phone", "accreditation_body", "accreditation_number"]
        return [
            (_("On reports"), {"fields": [*letterhead, "procedure_url", "present_logo", *new_logo]}),
            (_("Language and time"), {"fields": ["language", "time_zone"]}),
            (_("Access"), {"fields": ["idle_minutes", "requires_totp", "works_alone", *reason]}),
        ]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect(page_of_record(Laboratory.get()))

    @admin.display(description=_("logo"))
    def present_logo(self, laboratory: Laboratory) -> str:
        if laboratory.logo is None:
            return "–"
        try:
            content = b64encode(read_file(laboratory.logo)).decode()
        except Refusal as refusal:
            return str(refusal)
        kind = mimetypes.guess_type(laboratory.logo.name)[0]
        return format_html('<img src="data:{};base64,{}" alt="{}" height="56">', kind, content, _("logo"))

    def save_model(self, request: Any, obj: Laboratory, form: Any, change: bool) -> None:
        upload = form.cleaned_data["new_logo"]
        content = upload.read(logo.LARGEST + 1) if upload else None
        services.save_laboratory(obj, by=request.user, logo=content, reason=form.cleaned_data["reason"])

    @workflow_step(_("Remove the logo"), Can.ADMINISTER, when=lambda laboratory: laboratory.logo_id)
    def remove_logo(self, request: Any, laboratory: Laboratory) -> None:
        laboratory.logo = None
        services.save_laboratory(laboratory, by=request.user)
