"""The administrator's pages: users, the laboratory's details and its numbering."""

import mimetypes
from base64 import b64encode
from collections.abc import Iterator

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import FieldsetSpec, StrOrPromise

from conformity.accounts import authenticators, lockout, numbering, passwords, services
from conformity.accounts.models import Laboratory, NumberSeries, User
from conformity.accounts.permissions import Can, Role
from conformity.pages.access.forms import roles_field, time_zones
from conformity.pages.admin.fields import badge
from conformity.pages.admin.records import M, RecordAdmin
from conformity.pages.admin.workflow import ReasonForm, page_of_record, workflow_step
from conformity.pages.requests import Request, absolute, user_of
from conformity.refusal import Refusal
from conformity.trail.files import read_file


def _reason() -> forms.CharField:
    return forms.CharField(label=_("Reason"), required=False, max_length=500, help_text=_("It is kept in the trail."))


class SettingsAdmin(RecordAdmin[M]):
    read_needs = Can.READ_USERS
    write_needs = Can.ADMINISTER


class UserForm(forms.ModelForm[User]):
    roles = roles_field()
    reason = _reason()


@admin.register(User)
class UserAdmin(SettingsAdmin[User]):
    introduction = _("Everyone has an account of their own. One who leaves is deactivated, and stays in the records.")
    form = UserForm
    list_display = ["name", "username", "role_names", "state", "last_login"]
    list_filter = ["is_active", "is_signatory"]
    search_fields = ["name", "username", "email"]

    def get_fieldsets(self, request: HttpRequest, obj: User | None = None) -> FieldsetSpec:
        rights = ["is_signatory", "is_active", "expires_on"]
        access = ["roles", *rights, "reason"] if self.has_change_permission(request, obj) else ["role_names", *rights]
        return [
            (None, {"fields": ["name", "username", "job_title", "email", "language"]}),
            (_("Access"), {"fields": tuple(access)}),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> list[str]:
        # The trail names people by their username.
        return ["role_names", "username"] if obj else []

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, str | list[str]]:
        return {"language": Laboratory.get().language}

    @admin.display(description=_("roles"))
    def role_names(self, user: User) -> str:
        return ", ".join(str(role.label) for role in Role if role in user.roles)

    @admin.display(description=_("Access"))
    def state(self, user: User) -> str:
        if not user.has_access:
            tone, words = "", _("access ended")
        elif not user.has_usable_password():
            tone, words = "warning", _("no password yet")
        else:
            tone, words = "ok", _("has access")
        return badge(tone, words)

    def notices(self, request: HttpRequest, record: User) -> Iterator[tuple[str, StrOrPromise]]:
        if record.has_access and not record.has_usable_password():
            yield "info", _("This user has no password yet. Make a password link and give it to them.")
        if lockout.is_locked(record.username):
            yield "warning", _("This account is locked after too many wrong attempts.")

    def save_model(self, request: HttpRequest, obj: User, form: UserForm, change: bool) -> None:
        services.save_user(obj, by=user_of(request), reason=form.cleaned_data["reason"])

    def response_post_save_add(self, request: HttpRequest, obj: User) -> HttpResponseRedirect:
        return HttpResponseRedirect(page_of_record(obj))

    @workflow_step(_("Unlock"), Can.ADMINISTER, when=lambda user: lockout.is_locked(user.username), primary=True)
    def unlock(self, request: Request, user: User) -> None:
        lockout.unlock(user, by=request.user)

    @workflow_step(_("Make a password link"), Can.ADMINISTER, when=lambda user: user.has_access)
    def password_link(self, request: Request, user: User) -> HttpResponse:
        link = absolute(request, passwords.make_link(user, by=request.user))
        context = {"person": user, "link": link, "back": page_of_record(user)}
        response = render(request, "accounts/password_link.html", context)
        add_never_cache_headers(response)
        return response

    @workflow_step(
        _("Remove the authenticator app"),
        Can.ADMINISTER,
        when=authenticators.has_authenticator,
        form=ReasonForm,
        explanation=_("For a phone that is lost or replaced. Make sure that it is the user who asks."),
        danger=True,
    )
    def remove_authenticator(self, request: Request, user: User, reason: str) -> None:
        authenticators.remove_authenticator(user, by=request.user, reason=reason)


class LaboratoryForm(forms.ModelForm[Laboratory]):
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=time_zones)
    new_logo = forms.FileField(
        label=_("New logo"),
        required=False,
        help_text=_("A PNG or JPEG picture of up to 2 MB. It is printed on reports."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    reason = _reason()


@admin.register(Laboratory)
class LaboratoryAdmin(SettingsAdmin[Laboratory]):
    form = LaboratoryForm
    can_add = False
    readonly_fields = ["present_logo"]

    def get_fieldsets(self, request: HttpRequest, obj: Laboratory | None = None) -> FieldsetSpec:
        new_logo, reason = (["new_logo"], ["reason"]) if self.has_change_permission(request, obj) else ([], [])
        letterhead = ["name", "address", "email", "phone", "accreditation_body", "accreditation_number"]
        return [
            (_("On reports"), {"fields": [*letterhead, "procedure_url", "present_logo", *new_logo]}),
            (_("Language and time"), {"fields": ["language", "time_zone"]}),
            (_("Access"), {"fields": ["idle_minutes", "requires_totp", "works_alone", *reason]}),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: object = None) -> HttpResponse:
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

    def save_model(self, request: HttpRequest, obj: Laboratory, form: LaboratoryForm, change: bool) -> None:
        upload = form.cleaned_data["new_logo"]
        content = upload.read(services.LARGEST_LOGO + 1) if upload else None
        services.save_laboratory(obj, by=user_of(request), logo=content, reason=form.cleaned_data["reason"])

    @workflow_step(_("Remove the logo"), Can.ADMINISTER, when=lambda laboratory: laboratory.logo_id)
    def remove_logo(self, request: Request, laboratory: Laboratory) -> None:
        laboratory.logo = None
        services.save_laboratory(laboratory, by=request.user)


class SeriesForm(forms.ModelForm[NumberSeries]):
    continue_from = forms.IntegerField(
        label=_("Continue from"),
        required=False,
        min_value=1,
        max_value=999_999_999,
        help_text=_(
            "To carry on a series that you already keep, give its next running number. Otherwise leave it empty."
        ),
    )


@admin.register(NumberSeries)
class NumberSeriesAdmin(SettingsAdmin[NumberSeries]):
    introduction = _("How orders, samples, agreements and reports are numbered. Numbers already given never change.")
    form = SeriesForm
    can_add = False
    list_display = ["kind", "pattern", "restarts_yearly", "next_number"]
    readonly_fields = ["next_number"]

    def get_fields(self, request: HttpRequest, obj: NumberSeries | None = None) -> tuple[str, ...]:
        editable = ["continue_from"] if self.has_change_permission(request, obj) else []
        return "pattern", "restarts_yearly", "next_number", *editable

    @admin.display(description=_("next number"))
    def next_number(self, series: NumberSeries) -> str:
        today = Laboratory.get().today()
        return numbering.written(series.pattern, numbering.next_number(series, today.year), today)

    def save_model(self, request: HttpRequest, obj: NumberSeries, form: SeriesForm, change: bool) -> None:
        numbering.save_series(obj, by=user_of(request), continue_from=form.cleaned_data["continue_from"])
