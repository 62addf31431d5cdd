from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.password_validation import validate_password
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Role

REGIONS = ("Africa/", "America/", "Antarctica/", "Asia/", "Atlantic/", "Australia/", "Europe/", "Indian/", "Pacific/")
DUTIES = {
    Role.QUALITY_MANAGER: _("keeps clients, the catalog, the procedure and agreements"),
    Role.ANALYST: _("registers samples and enters results"),
    Role.REVIEWER: _("reviews results and the procedure, and issues reports"),
    Role.AUDITOR: _("reads everything and records findings"),
    Role.ADMINISTRATOR: _("manages users and settings"),
}


@cache
def time_zones() -> list[tuple[str, str]]:
    names = ["UTC", *sorted(name for name in available_timezones() if name.startswith(REGIONS))]
    return [(name, name.replace("_", " ")) for name in names]


def roles_with_duties() -> list[tuple[str, str]]:
    return [(role.value, f"{capfirst(role.label)}: {duties}") for role, duties in DUTIES.items()]


def roles_field(**options: Any) -> forms.Field:
    widget = forms.CheckboxSelectMultiple
    return forms.MultipleChoiceField(label=_("Roles"), choices=roles_with_duties, widget=widget, **options)


def password_field(label: StrOrPromise, autocomplete: str, **options: Any) -> forms.Field:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


class SignInForm(forms.Form):
    username = UsernameField(label=_("Username"), max_length=150, widget=forms.TextInput({"autofocus": True}))
    password = password_field(_("Password"), "current-password")


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Six-digit code from the app"),
        max_length=10,
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )

    def clean_code(self) -> str:
        return "".join(self.cleaned_data["code"].split())


class OwnPasswordForm(forms.Form):
    password = password_field(_("Your present password"), "current-password")


class AuthenticatorForm(OwnPasswordForm, CodeForm):
    pass


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("Your e-mail address"))


class NewPasswordForm(forms.Form):
    new_password = password_field(
        _("New password"),
        "new-password",
        help_text=_(
            "At least 12 characters, unlike your name and not a common password. A few words together work well."
        ),
    )
    repeated_password = password_field(_("The same again"), "new-password")

    def __init__(self, data: QueryDict | None, *, user: User) -> None:
        self.user = user
        super().__init__(data)

    def clean_new_password(self) -> str:
        validate_password(self.cleaned_data["new_password"], self.user)
        return str(self.cleaned_data["new_password"])

    def clean_repeated_password(self) -> str:
        repeated = str(self.cleaned_data["repeated_password"])
        if repeated != self.cleaned_data.get("new_password", repeated):
            raise forms.ValidationError(_("The two passwords differ. Type both again."))
        return repeated


class ChangePasswordForm(NewPasswordForm, OwnPasswordForm):
    pass


class FirstLaboratoryForm(forms.ModelForm[Laboratory]):
    prefix = "laboratory"
    time_zone = forms.ChoiceField(
        label=_("Time zone"), choices=time_zones, widget=forms.Select({"data-own-zone": True})
    )
    procedure_url = forms.URLField(
        label=capfirst(_("address of the published procedure")),
        required=False,
        max_length=200,
        assume_scheme="https",
        help_text=_("The page of your website where clients will find the decision-rule procedure. Reports cite it."),
    )

    class Meta:
        model = Laboratory
        fields = [
            *("name", "address", "accreditation_body", "accreditation_number", "procedure_url"),
            *("language", "time_zone", "works_alone"),
        ]
        widgets = {"address": forms.Textarea({"rows": 2})}
        labels = {"works_alone": _("I work alone, and will review my own work")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        """It asks for all that a report will need, so that the laboratory's details take no second visit."""
        super().__init__(*args, **kwargs)
        self.fields["address"].required = True
        if settings.PUBLIC_URL:
            del self.fields["procedure_url"]


class FirstUserForm(forms.ModelForm[User]):
    roles = roles_field(
        required=False, help_text=_("The first user is always an administrator. Roles can be changed later.")
    )

    class Meta:
        model = User
        fields = ["name", "username", "email", "roles"]
