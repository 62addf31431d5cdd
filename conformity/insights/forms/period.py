import datetime as dt
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from conformity.pages.forms import DateInput


class PeriodForm(forms.Form):
    since = forms.DateField(label=_("Sampled from"), required=False, widget=DateInput)
    until = forms.DateField(label=_("Sampled until"), required=False, widget=DateInput)

    def clean(self) -> dict[str, Any]:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and since > until:
            raise forms.ValidationError(gettext("The period ends before it begins. Correct the dates."))
        return self.cleaned_data

    @property
    def given_dates(self) -> list[tuple[Any, dt.date]]:
        """With their labels, for paper, where the form is not printed."""
        return [(self[name].label, date) for name in ("since", "until") if (date := self.cleaned_data[name])]

    @property
    def period(self) -> tuple[dt.date, dt.date]:
        return self.cleaned_data["since"] or dt.date.min, self.cleaned_data["until"] or dt.date.max


def past_year(today: dt.date) -> dict[str, str]:
    return {"since": (today - dt.timedelta(days=365)).isoformat(), "until": today.isoformat()}
