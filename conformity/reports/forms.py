from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.language import LANGUAGES
from conformity.pages.forms import DateInput
from conformity.reports.draft import Draft
from conformity.reports.models import Report, Standing
from conformity.samples.models import Sample

OUTDATED = "outdated"


def _reason(**options: Any) -> forms.CharField:
    return forms.CharField(label=_("Reason"), max_length=2000, widget=forms.Textarea({"rows": 3}), **options)


def _annex() -> forms.BooleanField:
    return forms.BooleanField(label=_("Add an annex with a picture of each result"), required=False)


class SignForm(forms.Form):
    password = forms.CharField(
        label=_("Your password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


class DraftForm(forms.Form):
    samples = forms.ModelMultipleChoiceField(
        Sample.objects.none(), label=_("Samples"), widget=forms.CheckboxSelectMultiple
    )
    language = forms.ChoiceField(label=_("Language"), choices=LANGUAGES)
    reason = _reason(required=False, help_text=_("Why the report is amended. It is printed on the new one."))
    place = forms.CharField(
        label=_("Place of testing"), max_length=300, required=False, help_text=_("If not at the laboratory's address.")
    )
    opinion = forms.CharField(
        label=_("Opinions and interpretations"), max_length=10000, required=False, widget=forms.Textarea({"rows": 3})
    )
    annex = _annex()

    def __init__(self, *args: Any, offered: QuerySet[Sample], amends: Report | None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.amends = amends
        self.fields["samples"].queryset = offered  # type: ignore[attr-defined]
        del self.fields["language" if amends else "reason"]

    def draft(self) -> Draft:
        choices = dict(self.cleaned_data)
        return Draft(list(choices.pop("samples")), amends=self.amends, **choices)


class BatchForm(SignForm):
    separately = forms.BooleanField(label=_("A report of its own for each sample"), required=False)
    annex = _annex()
    field_order = ["separately", "annex", "password"]


class WithdrawalForm(SignForm):
    reason = _reason()
    field_order = ["reason", "password"]


class SendForm(forms.Form):
    address = forms.EmailField(label=_("E-mail address"))


class CertificateForm(forms.Form):
    bundle = forms.FileField(label=_("Certificate with its key (.p12 or .pfx)"))
    passphrase = forms.CharField(
        label=_("The file's passphrase"),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )


class FilterForm(forms.Form):
    q = forms.CharField(label=_("Report, order, sample or client"), required=False)
    standing = forms.ChoiceField(
        label=_("State"),
        required=False,
        choices=[("", "—"), *Standing.choices, (OUTDATED, pgettext_lazy("report", "needs amending"))],
    )
    first = forms.DateField(label=_("Issued from"), required=False, widget=DateInput)
    last = forms.DateField(label=_("Issued until"), required=False, widget=DateInput)
    job = forms.IntegerField(required=False, min_value=1, max_value=2**62, widget=forms.HiddenInput)
