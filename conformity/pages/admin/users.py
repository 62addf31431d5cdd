from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_lazy as _

from conformity.accounts import authenticators, lockout, passwords, services
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, Role
from conformity.pages.access.forms import roles_field
from conformity.pages.addresses import absolute
from conformity.pages.admin.fields import badge
from conformity.pages.admin.records import RecordAdmin
from conformity.pages.admin.workflow import ReasonForm, page_of_record, workflow_step


class UserForm(forms.ModelForm):
    roles = roles_field()
    reason = forms.CharField(label=_("Reason"), required=False, max_length=500, help_text=_("It is kept in the trail."))


@admin.register(User)
class UserAdmin(RecordAdmin):
    read_needs = Can.READ_USERS
    write_needs = Can.ADMINISTER
    introduction = _("Everyone has an account of their own. One who leaves is deactivated, and stays in the records.")
    form = UserForm
    list_display = ["name", "username", "role_names", "state", "last_login"]
    list_filter = ["is_active", "is_signatory"]
    search_fields = ["name", "username", "email"]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        rights = ["is_signatory", "is_active", "expires_on"]
        access = ["roles", *rights, "reason"] if self.has_change_permission(request, obj) else ["role_names", *rights]
        return [
            (None, {"fields": ["name", "username", "job_title", "email", "language"]}),
            (_("Access"), {"fields": access}),
        ]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        # The trail names people by their username.
        return ["role_names", "username"] if obj else []

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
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

    def notices(self, request: HttpRequest, record: User) -> Any:
        if record.has_access and not record.has_usable_password():
            yield "info", _("This user has no password yet. Make a password link and give it to them.")
        if lockout.is_locked(record.username):
            yield "warning", _("This account is locked after too many wrong attempts.")

    def save_model(self, request: Any, obj: User, form: Any, change: bool) -> None:
        services.save_user(obj, by=request.user, reason=form.cleaned_data["reason"])

    def response_post_save_add(self, request: HttpRequest, obj: User) -> Any:
        return redirect(page_of_record(obj))

    @workflow_step(_("Unlock"), Can.ADMINISTER, when=lambda user: lockout.is_locked(user.username), primary=True)
    def unlock(self, request: Any, user: User) -> None:
        lockout.unlock(user, by=request.user)

    @workflow_step(_("Make a password link"), Can.ADMINISTER, when=lambda user: user.has_access)
    def password_link(self, request: Any, user: User) -> HttpResponse:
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
    def remove_authenticator(self, request: Any, user: User, reason: str) -> None:
        authenticators.remove_authenticator(user, by=request.user, reason=reason)
