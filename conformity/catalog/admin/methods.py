import datetime as dt
from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.contrib import admin
from django.db import models
from django.forms import BaseInlineFormSet, ModelForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, may
from conformity.catalog import selectors, services
from conformity.catalog.admin.versions import WithdrawableAdmin
from conformity.catalog.models import Authorisation, Method, MethodParameter, State
from conformity.catalog.selectors import valid_authorisations
from conformity.library import SUBJECTS, subject_choices
from conformity.pages.admin import ReasonForm, RecordAdmin, StackedInline, StepForm, workflow_step
from conformity.pages.forms import DateInput
from conformity.pages.requests import Request, user_of


class MethodForm(forms.ModelForm[Method]):
    subjects = forms.MultipleChoiceField(
        label=_("Subjects"),
        choices=subject_choices,
        required=False,
        widget=forms.CheckboxSelectMultiple(attrs={"class": "in-columns"}),
        help_text=_("Tick none if the method suits every subject."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.version > 1 and "code" in self.fields:
            self.fields["code"].disabled = True


class AuthorisationForm(StepForm[Method]):
    valid_to = forms.DateField(
        label=_("Last day"), required=False, widget=DateInput, help_text=_("Leave it empty if there is no end.")
    )

    def fit_to_record(self) -> None:
        self.active = [user.pk for user in User.objects.filter(is_active=True) if may(user, Can.ENTER_RESULTS)]
        self.fields["analysts"] = forms.ModelMultipleChoiceField(
            User.objects.filter(pk__in=self.active),
            label=_("Analysts"),
            widget=forms.CheckboxSelectMultiple,
            help_text="" if self.active else _("There is no analyst yet. Ask the administrator to add one."),
        )
        self.order_fields(["analysts"])


class FirstAnalystsForm(AuthorisationForm):
    """A method that nobody may perform yet gets its analysts as it is put in force."""

    valid_to = None  # type: ignore[assignment]

    def fit_to_record(self) -> None:
        super().fit_to_record()
        analysts = self.fields["analysts"]
        analysts.required, analysts.label = False, _("Analysts who may enter its results")
        if valid_authorisations().filter(method_code=self.record.code).exists():
            del self.fields["analysts"]
        elif len(self.active) == 1:
            analysts.initial = self.active


class PerformanceInline(StackedInline[MethodParameter, Method]):
    model = MethodParameter
    autocomplete_fields = ["parameter"]
    classes = ["performance"]
    columns = tuple(field.name for field in MethodParameter._meta.fields if field.name not in ("id", "method"))
    fields = (columns,)
    formfield_overrides = StackedInline.formfield_overrides | {
        models.TextField: {"widget": forms.Textarea(attrs={"rows": 1, "cols": 16})}
    }

    def get_extra(self, request: HttpRequest, obj: Method | None = None, **kwargs: object) -> int:
        return 0 if obj else 1

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if db_field.name == "parameter":
            field.widget = field.widget.widget  # type: ignore[union-attr]
        return field


@admin.register(Method)
class MethodAdmin(WithdrawableAdmin[Method]):
    introduction = _(
        "How the laboratory measures: each method gives results their unit, reporting limit and uncertainty."
    )
    form = MethodForm
    change_form_template = "admin/catalog/method.html"
    list_display = ["code", "title", "standard", "version", "standing"]
    list_filter = ["state"]
    search_fields = ["code", "title", "standard"]
    draft_fields = [(None, {"fields": ["code", "title", "standard", "subjects"]})]

    def get_inlines(self, request: HttpRequest, obj: Method | None) -> tuple[type[PerformanceInline], ...]:
        return (PerformanceInline,) if self.has_change_permission(request, obj) else ()

    def save_model(self, request: HttpRequest, obj: Method, form: object, change: bool) -> None:
        services.save_method(obj, by=user_of(request))

    def save_formset(
        self,
        request: HttpRequest,
        form: MethodForm,
        formset: BaseInlineFormSet[MethodParameter, Method, ModelForm[MethodParameter]],
        change: bool,
    ) -> None:
        formset.save(commit=False)
        kept = [row.cleaned_data for row in formset if row.cleaned_data and row not in formset.deleted_forms]
        rows = [{name: row[name] for name in PerformanceInline.columns} for row in kept]
        services.save_method(form.instance, rows, by=user_of(request))

    def history_records(self, record: Method) -> list[models.Model]:
        return [*super().history_records(record), *Authorisation.objects.filter(method_code=record.code)]

    def page_context(self, request: HttpRequest, record: Method) -> dict[str, object]:
        return super().page_context(request, record) | {
            "rows": record.parameters.select_related("parameter"),
            "subjects": [SUBJECTS[code].name for code in record.subjects],
            "authorisations": _authorisations(record).select_related("user", "granted_by"),
        }

    def notices(self, request: HttpRequest, record: Method) -> Iterator[tuple[str, StrOrPromise]]:
        if record.is_draft:
            yield "warning", _("No result can use this draft until you put it in force.")
        elif record.state == State.IN_FORCE and not _authorisations(record).exists():
            yield "warning", _("Nobody is authorised for this method yet, so nobody can enter its results.")

    @workflow_step(
        _("Put in force"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: record.is_draft,
        form=FirstAnalystsForm,
        explanation=_("New results use this version from now on. Those already entered keep the version they have."),
        done=_("The method is in force."),
        primary=True,
        vouches=True,
    )
    def put_in_force(self, request: Request, record: Method, analysts: Iterable[User] = ()) -> None:
        services.put_method_in_force(record, by=request.user)
        services.authorise(analysts, [record.code], by=request.user)

    @workflow_step(
        _("Authorise analysts"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: record.state == State.IN_FORCE,
        form=AuthorisationForm,
        explanation=_("They may enter this method's results. The authorisation holds for its later versions too."),
    )
    def authorise(self, request: Request, record: Method, analysts: Iterable[User], valid_to: dt.date | None) -> None:
        services.authorise(analysts, [record.code], by=request.user, valid_to=valid_to)


def _authorisations(method: Method) -> models.QuerySet[Authorisation]:
    return selectors.valid_authorisations().filter(method_code=method.code)


@admin.register(Authorisation)
class AuthorisationAdmin(RecordAdmin[Authorisation]):
    introduction = _("Who may enter the results of which method. To authorise somebody, open the method.")
    list_display = ["user", "method_code", "granted_at", "valid_to", "withdrawn_at"]
    list_filter = ["method_code"]
    list_select_related = ["user"]
    search_fields = ["user__name", "method_code"]
    fields = ["user", "method_code", "granted_by", "granted_at", "valid_to", "withdrawn_at"]

    @workflow_step(
        _("Withdraw the authorisation"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: not record.withdrawn_at,
        form=ReasonForm,
        danger=True,
    )
    def withdraw(self, request: Request, record: Authorisation, reason: str) -> None:
        services.withdraw_authorisation(record, by=request.user, reason=reason)
