from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, may
from conformity.catalog.models import Method
from conformity.catalog.selectors import valid_authorisations
from conformity.library import subject_choices
from conformity.pages.admin import StepForm
from conformity.pages.forms import DateInput


class MethodForm(forms.ModelForm[Method]):
    subjects = forms.MultipleChoiceField(
        label=_("Subjects"),
        choices=subject_choices,
        required=False,
        widget=forms.CheckboxSelectMultiple(attrs={"class": "in-columns"}),
        help_text=_("Tick none if the method suits every subject."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.version > 1 and "code" in self.fields:
            self.fields["code"].disabled = True


class AuthorisationForm(StepForm[Method]):
    valid_to = forms.DateField(
        label=_("Last day"), required=False, widget=DateInput, help_text=_("Leave it empty if there is no end.")
    )

    def fit_to_record(self) -> None:
        self.active = [user.pk for user in User.objects.filter(is_active=True) if may(user, Can.ENTER_RESULTS)]
        self.fields["analysts"] = forms.ModelMultipleChoiceField(
            User.objects.filter(pk__in=self.active),
            label=_("Analysts"),
            widget=forms.CheckboxSelectMultiple,
            help_text="" if self.active else _("There is no analyst yet. Ask the administrator to add one."),
        )
        self.order_fields(["analysts"])


class FirstAnalystsForm(AuthorisationForm):
    """A method that nobody may perform yet gets its analysts as it is put in force."""

    valid_to = None  # type: ignore[assignment]

    def fit_to_record(self) -> None:
        super().fit_to_record()
        analysts = self.fields["analysts"]
        analysts.required, analysts.label = False, _("Analysts who may enter its results")
        if valid_authorisations().filter(method_code=self.record.code).exists():
            del self.fields["analysts"]
        elif len(self.active) == 1:
            analysts.initial = self.active
