from django import forms
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from conformity.accounts.models import Laboratory
from conformity.contracts.forms import AnswerForm
from conformity.contracts.models import Agreement, Order
from conformity.contracts.selectors import orders_to_name
from conformity.pages.admin import ReasonForm, StepForm
from conformity.pages.forms import DateInput

LARGEST_SCAN_MB = 25


class PaperAnswerForm(StepForm[Agreement], AnswerForm):
    accepted = forms.TypedChoiceField(
        label=_("The client"),
        choices=[("1", _("accepts the agreement")), ("0", _("declines the agreement"))],
        coerce=lambda text: text == "1",
    )
    answered_on = forms.DateField(
        label=capfirst(_("date of the answer")), widget=DateInput, initial=lambda: Laboratory.get().today()
    )
    scan = forms.FileField(
        label=_("Scan of the signed agreement"),
        required=False,
        help_text=_("Without a scan, say in the comment where the original is kept."),
    )

    field_order = ["accepted", "answered_on", "name", "position", "scan", "comment"]

    def fit_to_record(self) -> None:
        self.initial["name"] = self.record.client.contact

    def clean_scan(self) -> tuple[str, bytes] | None:
        upload = self.cleaned_data["scan"]
        if upload and upload.size > LARGEST_SCAN_MB * 2**20:
            raise forms.ValidationError(
                _("The scan is larger than %(size)s MB. Scan it at a lower resolution.") % {"size": LARGEST_SCAN_MB}
            )
        return (upload.name, upload.read()) if upload else None


class MailForm(StepForm[Agreement]):
    email = forms.EmailField(label=capfirst(_("e-mail")))

    def fit_to_record(self) -> None:
        self.initial["email"] = self.record.client.email


def tested_orders_field(orders: QuerySet[Order]) -> forms.Field:
    label = _("Orders already tested that it is to apply to as well")
    return forms.ModelMultipleChoiceField(orders, label=label, required=False, widget=forms.CheckboxSelectMultiple)


class NewVersionForm(ReasonForm[Agreement]):
    def fit_to_record(self) -> None:
        number = self.request.GET.get("order", "").replace("\0", "")
        asked = self.record.client.orders.filter(number=number)
        if orders := orders_to_name(self.record, asked):
            field = self.fields["tested_orders"] = tested_orders_field(orders)
            field.initial = list(asked)
            field.help_text = _("Usually none. The client sees those named, and each change is kept as a deviation.")
