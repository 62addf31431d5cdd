from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from conformity.accounts.models import Laboratory
from conformity.contracts.models import Agreement, Order
from conformity.contracts.selectors import agreements_for, orders_to_name
from conformity.pages.admin import ReasonForm, StepForm
from conformity.pages.forms import DateInput, reason_field

LARGEST_SCAN_MB = 25


class AnswerForm(forms.Form):
    name = forms.CharField(label=capfirst(_("full name")), max_length=200)
    position = forms.CharField(label=capfirst(_("job title")), max_length=200, required=False)
    comment = forms.CharField(
        label=capfirst(_("comment")), max_length=2000, required=False, widget=forms.Textarea({"rows": 2})
    )


class OrderForm(forms.Form):
    """An order's terms before testing starts."""

    reference = forms.CharField(label=capfirst(_("client's reference")), max_length=200, required=False)
    statement_requested = forms.BooleanField(label=capfirst(_("statement of conformity requested")), required=False)

    def __init__(self, data: QueryDict | None, order: Order) -> None:
        super().__init__(data, initial={name: getattr(order, name) for name in self.base_fields})
        agreements = agreements_for(order.client, order)
        self.fields["agreement"] = forms.ModelChoiceField(
            agreements,
            label=capfirst(_("agreement")),
            required=False,
            empty_label=_("whichever is in force when testing starts"),
            initial=order.agreement and agreements.filter(code=order.agreement.code).first(),
        )


class DeviationForm(forms.Form):
    """A change of an order's terms after testing began."""

    reason = reason_field(_("The auditor sees it, and it is printed on the report."))

    def __init__(self, data: QueryDict | None, order: Order, *, with_agreement: bool) -> None:
        super().__init__(data)
        self.agreements = agreements_for(order.client, order)
        if order.agreement:
            self.agreements = self.agreements.filter(tested_orders=order).exclude(deviations__order=order)
        if with_agreement:
            field = forms.ModelChoiceField(
                self.agreements, label=capfirst(_("agreement")), required=order.statement_requested
            )
            field.initial = self.agreements[0] if len(self.agreements) == 1 else None
            self.fields = {"agreement": field, **self.fields}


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
