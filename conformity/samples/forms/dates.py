"""A browser's date picker takes 26 for the year 26, in which no dated limit applies."""

import datetime as dt
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from conformity.pages.forms import DateInput, DateTimeInput

YEARS = range(1900, 3000)


def _check_year(value: dt.date) -> None:
    if value.year not in YEARS:
        raise forms.ValidationError(_("Check the year, and write all four of its digits."))


class DayField(forms.DateField):
    widget: Any = DateInput
    default_validators = [_check_year]


class MomentField(forms.DateTimeField):
    widget: Any = DateTimeInput
    default_validators = [_check_year]
