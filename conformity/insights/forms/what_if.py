from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from conformity.contracts.models import Agreement, State
from conformity.contracts.models.agreements import OPEN_STATES
from conformity.insights.forms.explorer import FAMILIES
from conformity.insights.forms.period import PeriodForm


class AgreementField(forms.ModelChoiceField):
    def label_from_instance(self, agreement: Any) -> str:
        return f"{agreement.client}: {agreement} ({agreement.get_state_display()})"


class WhatIfForm(PeriodForm):
    agreement = AgreementField(Agreement.objects.none(), label=_("Client and agreement"), empty_label=None)
    family = forms.ChoiceField(label=_("Distribution"), choices=FAMILIES.items())
    field_order = ["agreement"]

    def __init__(self, data: Any, *, client: str = "", agreement: str = "") -> None:
        """Offers the client's agreements of every state, or else all that are open or in force."""
        agreements = Agreement.objects.select_related("client").defer("document", "risk_analysis")
        if client.isascii() and client.isdigit():
            agreements = agreements.filter(client__pk=client[:18])
        else:
            agreements = agreements.filter(state__in=[*OPEN_STATES, State.IN_FORCE])
        super().__init__(data, initial={"agreement": agreement})
        self.agreements = agreements.order_by("client__name", "-pk")
        self.fields["agreement"].queryset = self.agreements  # type: ignore[attr-defined]
