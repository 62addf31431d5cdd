"""What the lists, forms and inlines of the admin have in common."""

from typing import Any, TypeVar

from django import forms
from django.db import models
from django.utils.html import format_html

from conformity.pages.forms import DateInput, DateTimeInput, refusals_on
from conformity.refusal import Refusal

F = TypeVar("F", bound=forms.BaseForm)
WIDGETS: dict[type[models.Field[Any, Any]], dict[str, object]] = {
    models.DateField: {"widget": DateInput},
    models.DateTimeField: {"form_class": forms.DateTimeField, "widget": DateTimeInput},
    models.TextField: {"widget": forms.Textarea(attrs={"rows": 3, "class": "vLargeTextField"})},
    models.URLField: {"assume_scheme": "https", "widget": forms.URLInput(attrs={"class": "vURLField"})},
}


def showing_refusals(form_class: type[F], earlier: Refusal | None = None) -> type[F]:
    """The form, with refusals as its errors: those raised while it is checked, and one from an attempt to save it."""

    class Form(form_class):  # type: ignore[valid-type, misc]
        def __init__(self, *args: object, **kwargs: object) -> None:
            super().__init__(*args, **{"label_suffix": ""} | kwargs)

        def full_clean(self) -> None:
            with refusals_on(self):
                super().full_clean()
                if earlier:
                    raise earlier

    return Form


def badge(tone: str, words: object) -> str:
    return format_html('<span class="badge {}">{}</span>', tone, words)
