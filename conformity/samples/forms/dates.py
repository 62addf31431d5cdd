"""Fields that say at once, beside the date, what the services would refuse."""

import datetime as dt
from typing import Any

from django import forms

from conformity.pages.forms import DateInput, DateTimeInput
from conformity.refusal import Refusal
from conformity.samples.services.particulars import check_year


def _check_year(value: dt.date) -> None:
    try:
        check_year(value)
    except Refusal as refusal:
        raise forms.ValidationError(str(refusal)) from None


class DayField(forms.DateField):
    widget: Any = DateInput
    default_validators = [_check_year]


class MomentField(forms.DateTimeField):
    widget: Any = DateTimeInput
    default_validators = [_check_year]
