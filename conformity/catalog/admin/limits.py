import re
from typing import Any

from django import forms
from django.contrib import admin
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import escape
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import FieldOpts, FieldsetSpec, StrOrPromise

from conformity.accounts.permissions import Can
from conformity.catalog import services
from conformity.catalog.models import Limit, Specification
from conformity.catalog.services.versions import require_draft
from conformity.documents import Json
from conformity.library.columns import COLUMNS, MAIN, OTHER, SUMS, WHEN
from conformity.pages.admin import RecordAdmin, workflow_step
from conformity.pages.admin.workflow import page_of_record
from conformity.pages.requests import Request, user_of
from conformity.refusal import Refusal


class LimitForm(forms.ModelForm[Limit]):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            if hint := COLUMNS[name].hint:
                field.help_text = escape(_(hint)).replace("`", "")

    def with_labels(self, reason: str) -> str:
        """A limit is checked as a row of a table, whose columns this form calls by other names."""
        for name, field in self.fields.items():
            reason = re.sub(rf"(?<=[“„]){name}(?=[”“]:)", str(field.label), reason)
            reason = reason.replace(f"`{name}`", str(field.label).lower())
        return reason

    def row(self) -> dict[str, object]:
        """The kind follows from what is filled in, and the CAS number stays with its parameter."""
        cas = "" if "parameter" in self.changed_data else self.instance.cas
        kind = self.instance.kind if not {"parameter", "text", "lower", "upper"} & set(self.changed_data) else ""
        return {"cas": cas, "kind": kind, **self.cleaned_data}


@admin.register(Limit)
class LimitAdmin(RecordAdmin[Limit]):
    """One limit's form. Limits are listed on their specification's page."""

    write_needs = Can.KEEP_CATALOG
    in_navigation = False
    form = LimitForm
    change_form_template = "admin/catalog/limit.html"
    autocomplete_fields = ["parameter"]

    def is_editable(self, record: Limit) -> bool:
        return record.specification.is_draft

    def get_fieldsets(self, request: HttpRequest, obj: Limit | None = None) -> FieldsetSpec:
        """A group that holds something is shown open."""
        groups = {MAIN: ["parameter", "upper", "lower", "unit"], WHEN: [], SUMS: [], OTHER: []}
        for name, column in COLUMNS.items():
            if column.group is not None and name not in groups[MAIN]:
                groups.setdefault(column.group, []).append(name)
        fieldsets: list[tuple[StrOrPromise | None, FieldOpts]] = [(None, {"fields": tuple(groups.pop(MAIN))})]
        for title, names in groups.items():
            is_filled = obj and any(getattr(obj, name) for name in names)
            fieldsets.append((_(title), {"fields": tuple(names), "classes": [] if is_filled else ["collapse"]}))
        return fieldsets

    def changelist_view(self, request: HttpRequest, extra_context: Json | None = None) -> HttpResponse:
        return redirect("admin:catalog_specification_changelist")

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Json | None = None) -> HttpResponse:
        if not request.GET.get("specification"):
            return self.changelist_view(request)
        specification = self.specification_of(request, None)
        require_draft(specification)
        return super().add_view(request, form_url)

    def specification_of(self, request: HttpRequest, limit: Limit | None) -> Specification:
        if limit and limit.specification_id:
            return limit.specification
        found = self.admin_site.get_model_admin(Specification).get_object(request, request.GET.get("specification", ""))
        if found is None or found.is_template:
            raise Http404
        return found

    def render_change_form(self, request: HttpRequest, context: Json, *args: object, **kwargs: object) -> HttpResponse:
        context["specification"] = self.specification_of(request, context["original"])
        return super().render_change_form(request, context, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Limit, form: LimitForm, change: bool) -> None:
        obj.specification = self.specification_of(request, obj)
        try:
            saved = services.save_limit(
                obj.specification, form.row(), by=user_of(request), replacing=obj if change else None
            )
        except Refusal as refusal:
            raise Refusal(*map(form.with_labels, refusal.reasons)) from None
        obj.pk = saved.pk

    def response_add(self, request: HttpRequest, obj: Limit, post_url_continue: str | None = None) -> HttpResponse:
        self.message_user(request, _("The limit for %(limit)s was saved.") % {"limit": obj})
        if "_addanother" in request.POST:
            return redirect(reverse("admin:catalog_limit_add", query={"specification": obj.specification_id}))
        return redirect(page_of_record(obj.specification))

    def response_change(self, request: HttpRequest, obj: Limit) -> HttpResponse:
        return self.response_add(request, obj)

    @workflow_step(
        _("Remove this limit"), needs=Can.KEEP_CATALOG, when=lambda limit: limit.specification.is_draft, danger=True
    )
    def remove(self, request: Request, record: Limit) -> Specification:
        services.remove_limit(record, by=request.user)
        return record.specification
