from typing import Any, TypeVar

from django.contrib import admin
from django.contrib.admin.options import InlineModelAdmin
from django.db.models import Model
from django.http import HttpRequest

from conformity.pages.admin.fields import WIDGETS, showing_refusals

Row = TypeVar("Row", bound=Model)
Parent = TypeVar("Parent", bound=Model)


class RecordInline(InlineModelAdmin[Row, Parent]):
    """Rows that can be changed exactly when, and by whom, the record above them can."""

    extra = 0
    formfield_overrides = WIDGETS

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.admin_site.get_model_admin(self.parent_model).has_view_permission(request, obj)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.admin_site.get_model_admin(self.parent_model).has_change_permission(request, obj)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)

    def get_formset(self, request: HttpRequest, obj: Parent | None = None, **kwargs: object) -> Any:
        formset = super().get_formset(request, obj, **kwargs)
        formset.form = showing_refusals(formset.form)
        return formset


class TabularInline(RecordInline[Row, Parent], admin.TabularInline[Row, Parent]):
    def get_formset(self, request: HttpRequest, obj: Parent | None = None, **kwargs: object) -> Any:
        formset = super().get_formset(request, obj, **kwargs)
        # A cell has no label of its own, so a screen reader would not name it.
        for field in formset.form.base_fields.values():
            field.widget.attrs.setdefault("aria-label", field.label)
        return formset


class StackedInline(RecordInline[Row, Parent], admin.StackedInline[Row, Parent]):
    pass
