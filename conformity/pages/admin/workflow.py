"""Buttons on a record's page, each of which takes it one step on by calling a service."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django import forms
from django.contrib import messages
from django.db.models import Model
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.accounts.permissions import Can
from conformity.pages.forms import reason_field, refusals_on
from conformity.pages.requests import Request
from conformity.trail import actions, steps

M = TypeVar("M", bound=Model)
Method = TypeVar("Method", bound=Callable[..., object])
_CHANGED = _("Someone changed this record after you opened it, so nothing was done. Read it again first.")


class StepForm(forms.Form, Generic[M]):
    def __init__(self, *args: Any, request: HttpRequest, record: M) -> None:
        self.request, self.record = request, record
        super().__init__(*args)
        self.fit_to_record()

    def fit_to_record(self) -> None:
        """Set the choices and initial values that depend on the record."""


class ReasonForm(StepForm[M]):
    reason = reason_field()


@dataclass(frozen=True)
class workflow_step:
    """Marks a method ``(self, request, record, **cleaned_data)`` of a ``RecordAdmin`` as a button."""

    label: StrOrPromise
    needs: Can
    when: Callable[[Any], object] = bool
    form: type[StepForm[Any]] = StepForm
    explanation: StrOrPromise = ""
    done: StrOrPromise = ""
    primary: bool = False
    danger: bool = False
    #: The user vouches for the record's content, so the step is refused if that changed after they opened its page.
    vouches: bool = False

    do_not_call_in_templates = True

    def __call__(self, method: Method) -> Method:
        method.workflow_step = self  # type: ignore[attr-defined]
        return method

    @property
    def has_page(self) -> bool:
        return self.form is not StepForm or bool(self.explanation)


def page_of_record(record: Model, view: str = "change") -> str:
    return reverse(f"admin:{record._meta.app_label}_{record._meta.model_name}_{view}", args=[record.pk])


def take_step(model_admin: Any, name: str, request: Request, object_id: str) -> HttpResponseBase:
    method = getattr(model_admin, name)
    step, record = method.workflow_step, model_admin.get_object(request, object_id)
    if record is None:
        raise Http404
    if not step.when(record):
        too_late = _("“%(step)s” is not possible now. This is how the record stands.") % {"step": step.label}
        return _turn_back(request, record, too_late)
    seen = request.POST.get("_content_seen") or request.GET.get("_content_seen")
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = step.form(*sent, request=request, record=record)
    with refusals_on(form):
        if form.is_valid():
            with steps.step(actions.EDITED, by=request.user) if step.vouches else nullcontext():
                if step.vouches and seen and seen != model_admin.content_of(record):
                    return _turn_back(request, record, _CHANGED)
                outcome = method(request, record, **form.cleaned_data)
            if isinstance(outcome, HttpResponseBase):
                return outcome
            messages.success(request, step.done or _("Done: %(step)s.") % {"step": step.label})
            return redirect(page_of_record(outcome or record))
    context = {"step": step, "form": form, "record": record, "back": page_of_record(record)}
    if step.vouches:
        context["content_seen"] = seen or model_admin.content_of(record)
    return render(request, "admin/workflow_step.html", context)


def _turn_back(request: Request, record: Model, reason: StrOrPromise) -> HttpResponseBase:
    messages.error(request, reason)
    return redirect(page_of_record(record))
