from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from conformity.contracts.models import Agreement, Order
from conformity.contracts.selectors import agreements_for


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
    agreement = forms.ModelChoiceField(
        Agreement.objects.none(),
        label=capfirst(_("agreement")),
        required=False,
        empty_label=_("whichever is in force when testing starts"),
    )

    def __init__(self, data: Any, order: Order) -> None:
        super().__init__(data, initial={name: getattr(order, name) for name in self.base_fields})
        field: Any = self.fields["agreement"]
        field.queryset = agreements_for(order.client, order)
        if order.agreement:
            self.initial["agreement"] = field.queryset.filter(code=order.agreement.code).first()


class DeviationForm(forms.Form):
    """A change of an order's terms after testing began."""

    agreement = forms.ModelChoiceField(Agreement.objects.none(), label=capfirst(_("agreement")))
    reason = forms.CharField(
        label=_("Reason"),
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("The auditor sees it, and it is printed on the report."),
    )

    def __init__(self, data: Any, order: Order, *, with_agreement: bool) -> None:
        super().__init__(data)
        self.agreements = agreements_for(order.client, order)
        if order.agreement:
            self.agreements = self.agreements.filter(tested_orders=order).exclude(deviations__order=order)
        field: Any = self.fields["agreement"]
        field.queryset, field.required = self.agreements, order.statement_requested
        if len(self.agreements) == 1:
            field.initial = self.agreements[0]
        if not with_agreement:
            del self.fields["agreement"]
