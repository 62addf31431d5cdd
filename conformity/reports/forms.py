from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.contracts.models import Order
from conformity.language import LANGUAGES
from conformity.pages.access.forms import password_field
from conformity.pages.forms import DateInput, reason_field
from conformity.reports.draft import MOST_SAMPLES, Draft
from conformity.reports.models import Standing
from conformity.samples.models import Sample

OUTDATED = "outdated"


def _annex() -> forms.BooleanField:
    return forms.BooleanField(label=_("Add an annex with a picture of each result"), required=False)


class SignForm(forms.Form):
    password = password_field(_("Your password"), "current-password")


class DraftForm(forms.Form):
    samples = forms.ModelMultipleChoiceField(
        Sample.objects.none(), label=_("Samples"), widget=forms.CheckboxSelectMultiple
    )
    language = forms.ChoiceField(label=_("Language"), choices=LANGUAGES)
    reason = reason_field(_("Why the report is amended. It is printed on the new one."), required=False)
    place = forms.CharField(
        label=_("Place of testing"), max_length=300, required=False, help_text=_("If not at the laboratory's address.")
    )
    opinion = forms.CharField(
        label=_("Opinions and interpretations"), max_length=10000, required=False, widget=forms.Textarea({"rows": 3})
    )
    annex = _annex()

    def __init__(self, data: QueryDict | None, order: Order, proposed: Draft) -> None:
        """Offers the samples proposed, and the order's others that are on no report."""
        ids = [sample.pk for sample in proposed.samples]
        super().__init__(data, initial=vars(proposed) | {"samples": ids})
        others = order.samples.filter(reported_stamp__isnull=True).order_by("pk")[:MOST_SAMPLES]
        offered = Sample.objects.filter(Q(pk__in=ids) | Q(pk__in=others.values("pk"))).order_by("pk")
        self.fields["samples"].queryset = offered  # type: ignore[attr-defined]
        self.amends = proposed.amends
        del self.fields["language" if self.amends else "reason"]

    def draft(self) -> Draft:
        choices = dict(self.cleaned_data)
        return Draft(list(choices.pop("samples")), amends=self.amends, **choices)


class BatchForm(SignForm):
    separately = forms.BooleanField(label=_("A report of its own for each sample"), required=False)
    annex = _annex()
    field_order = ["separately", "annex", "password"]


class WithdrawalForm(SignForm):
    reason = reason_field()
    field_order = ["reason", "password"]


class SendForm(forms.Form):
    address = forms.EmailField(label=_("E-mail address"))


class CertificateForm(forms.Form):
    bundle = forms.FileField(label=_("Certificate with its key (.p12 or .pfx)"))
    passphrase = password_field(_("The file's passphrase"), "off", required=False)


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
