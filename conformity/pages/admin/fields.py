"""What the lists, forms and inlines of the admin have in common."""

from typing import Any

from django import forms
from django.db import models
from django.utils.html import format_html

from conformity.pages.forms import DateInput, DateTimeInput, refusals_on
from conformity.refusal import Refusal

WIDGETS: dict[Any, dict[str, Any]] = {
    models.DateField: {"widget": DateInput},
    models.DateTimeField: {"form_class": forms.DateTimeField, "widget": DateTimeInput},
    models.TextField: {"widget": forms.Textarea(attrs={"rows": 3, "class": "vLargeTextField"})},
    models.URLField: {"assume_scheme": "https", "widget": forms.URLInput(attrs={"class": "vURLField"})},
}


def showing_refusals(form_class: Any, earlier: Refusal | None = None) -> Any:
    """The form, with refusals as its errors: those raised while it is checked, and one from an attempt to save it."""

    class Form(form_class):
        def __init__(self, *args: Any, **kwargs: Any) -> None:
            super().__init__(*args, **{"label_suffix": ""} | kwargs)

        def full_clean(self) -> None:
            with refusals_on(self):
                super().full_clean()
                if earlier:
                    raise earlier

    return Form


def badge(tone: str, words: object) -> str:
    return format_html('<span class="badge {}">{}</span>', tone, words)
