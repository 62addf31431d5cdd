"""How forms look, and how they show a refusal."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.refusal import Refusal


class Renderer(TemplatesSetting):
    form_template_name = "pages/form.html"
    field_template_name = "pages/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, object] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class DateTimeInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self, attrs: dict[str, object] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%dT%H:%M")


def sent(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to: nothing, unless it was posted."""
    return request.POST if request.method == "POST" else None


@contextmanager
def refusals_on(form: forms.BaseForm, field: str | None = None) -> Iterator[None]:
    """Turn a refusal inside the block into an error of the form, so that what was typed is shown again."""
    try:
        yield
    except Refusal as refusal:
        form.add_error(field, forms.ValidationError(list(refusal.reasons_on_a_page)))


def reason_field(help_text: StrOrPromise = "", *, required: bool = True) -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(label=_("Reason"), max_length=2000, widget=widget, required=required, help_text=help_text)
