from django import forms
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from conformity.contracts.models import Order
from conformity.contracts.selectors import agreements_for
from conformity.pages.forms import reason_field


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
