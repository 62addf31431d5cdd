"""Choosing past samples: by period, by sampling point and parameter, or by agreement."""

import datetime as dt
from collections.abc import Callable
from typing import TypeVar

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.clients.models import Client, SamplingPoint
from conformity.contracts.models import Agreement
from conformity.contracts.models import State as AgreementState
from conformity.contracts.models.agreements import OPEN_STATES
from conformity.insights.forms.explorer import FAMILIES
from conformity.insights.trends import most_telling, parameters_of
from conformity.pages.forms import DateInput
from conformity.samples.models import Sample, State

T = TypeVar("T")


class PeriodForm(forms.Form):
    since = forms.DateField(label=_("Sampled from"), required=False, widget=DateInput)
    until = forms.DateField(label=_("Sampled until"), required=False, widget=DateInput)

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and since > until:
            raise forms.ValidationError(gettext("The period ends before it begins. Correct the dates."))

    @property
    def given_dates(self) -> list[tuple[object, dt.date]]:
        """With their labels, for paper, where the form is not printed."""
        return [(self[name].label, date) for name in ("since", "until") if (date := self.cleaned_data[name])]

    @property
    def period(self) -> tuple[dt.date, dt.date]:
        return self.cleaned_data["since"] or dt.date.min, self.cleaned_data["until"] or dt.date.max


def past_year(today: dt.date) -> dict[str, str]:
    return {"since": (today - dt.timedelta(days=365)).isoformat(), "until": today.isoformat()}


def _choice(label: StrOrPromise) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, widget=forms.Select({"data-submit-on-change": True}))


class TrendForm(PeriodForm):
    """Each choice narrows the next. One that no longer fits gives way to one that does."""

    client = _choice(_("Client"))
    point = _choice(_("Sampling point"))
    parameter = _choice(_("Parameter"))
    field_order = ["client", "point", "parameter"]

    def __init__(self, asked: QueryDict, today: dt.date) -> None:
        self.asked = past_year(today) | asked.dict()
        super().__init__(self.asked)
        client = self._choose("client", {str(each.pk): each for each in Client.objects.all()})
        points: dict[str, SamplingPoint | str] = {str(each.pk): each for each in client.points.all()} if client else {}
        point = self._choose("point", points | {"all": gettext("All sampling points")})
        samples = Sample.objects.filter(order__client=client).exclude(state=State.REJECTED)
        self.samples: QuerySet[Sample] = samples if isinstance(point, str) else samples.filter(revision__point=point)
        parameters = {each.slug: each for each in parameters_of(self.samples)}
        self.chosen = self._choose("parameter", parameters, lambda: most_telling(self.samples))
        self.place = ", ".join(str(each) for each in (client, point) if each)

    def _choose(self, name: str, options: dict[str, T], preferred: Callable[[], str] = str) -> T | None:
        if self.asked.get(name) not in options:
            self.asked[name] = preferred() or next(iter(options), "")
        self.fields[name].choices = [(key, str(each)) for key, each in options.items()]  # type: ignore[attr-defined]
        return options.get(str(self.asked[name]))


class AgreementField(forms.ModelChoiceField[Agreement]):
    def label_from_instance(self, agreement: Agreement) -> str:
        return f"{agreement.client}: {agreement} ({agreement.get_state_display()})"


class WhatIfForm(PeriodForm):
    agreement = AgreementField(Agreement.objects.none(), label=_("Client and agreement"), empty_label=None)
    family = forms.ChoiceField(label=_("Distribution"), choices=FAMILIES.items())
    field_order = ["agreement"]

    def __init__(self, data: QueryDict | None, *, client: str = "", agreement: str = "") -> None:
        """Offers the client's agreements of every state, or else all that are open or in force."""
        agreements = Agreement.objects.select_related("client").defer("document", "risk_analysis")
        if client.isascii() and client.isdigit():
            agreements = agreements.filter(client__pk=client[:18])
        else:
            agreements = agreements.filter(state__in=[*OPEN_STATES, AgreementState.IN_FORCE])
        super().__init__(data, initial={"agreement": agreement})
        self.agreements = agreements.order_by("client__name", "-pk")
        self.fields["agreement"].queryset = self.agreements  # type: ignore[attr-defined]
