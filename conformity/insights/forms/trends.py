import datetime as dt
from collections.abc import Callable
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from conformity.clients.models import Client
from conformity.insights.forms.period import PeriodForm, past_year
from conformity.insights.trends import most_telling, parameters_of
from conformity.samples.models import Sample, State


def _choice(label: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, widget=forms.Select({"data-submit-on-change": True}))


class TrendForm(PeriodForm):
    """Each choice narrows the next. One that no longer fits gives way to one that does."""

    client = _choice(_("Client"))
    point = _choice(_("Sampling point"))
    parameter = _choice(_("Parameter"))
    field_order = ["client", "point", "parameter"]

    def __init__(self, asked: QueryDict, today: dt.date) -> None:
        super().__init__(past_year(today) | asked.dict())
        client = self._choose("client", {str(each.pk): each for each in Client.objects.all()})
        points: dict[str, Any] = {str(each.pk): each for each in client.points.all()} if client else {}
        point = self._choose("point", points | {"all": gettext("All sampling points")})
        samples = Sample.objects.filter(order__client=client).exclude(state=State.REJECTED)
        self.samples: QuerySet[Sample] = samples if isinstance(point, str) else samples.filter(revision__point=point)
        parameters = {each.slug: each for each in parameters_of(self.samples)}
        self.chosen = self._choose("parameter", parameters, lambda: most_telling(self.samples))
        self.place = ", ".join(str(each) for each in (client, point) if each)

    def _choose(self, name: str, options: dict[str, Any], preferred: Callable[[], str] = str) -> Any:
        data: Any = self.data
        if data.get(name) not in options:
            data[name] = preferred() or next(iter(options), "")
        self.fields[name].choices = [(key, str(each)) for key, each in options.items()]  # type: ignore[attr-defined]
        return options.get(data[name])
