from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, TypeVar

from django.apps import apps
from django.contrib import admin
from django.contrib.admin.options import InlineModelAdmin
from django.db.models import Model, Prefetch
from django.forms import ModelForm
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import URLPattern, path
from django.utils.functional import Promise
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from conformity.accounts.permissions import Can, may, needs
from conformity.documents import Json
from conformity.pages.admin.fields import WIDGETS, showing_refusals
from conformity.pages.admin.workflow import page_of_record, take_step, workflow_step
from conformity.pages.paging import Page, page_of
from conformity.pages.requests import user_of
from conformity.pages.values import in_words
from conformity.refusal import Refusal
from conformity.trail import actions, canonical, selectors, steps
from conformity.trail.models import Entry, Item
from conformity.trail.ownership import with_parts
from conformity.trail.records import Record
from conformity.trail.snapshots import snapshots

M = TypeVar("M", bound=Record)
Row = TypeVar("Row", bound=Model)
Parent = TypeVar("Parent", bound=Model)


class RecordAdmin(admin.ModelAdmin[M]):
    """An admin page whose rights come from the table of roles, and whose every save is one step in the trail."""

    read_needs: Can = Can.READ_RECORDS
    write_needs: Can | None = None
    introduction: StrOrPromise = ""
    in_navigation = True
    can_add = True

    change_form_template = "admin/record_form.html"
    change_list_template = "admin/record_list.html"
    formfield_overrides = WIDGETS
    list_per_page = 50
    show_facets = admin.ShowFacets.NEVER

    def is_editable(self, record: M) -> bool:
        return True

    def is_deletable(self, record: M) -> bool:
        return False

    def shows_step(self, request: HttpRequest, record: M, name: str) -> bool:
        """Whether a step that the record and the user's roles allow gets a button."""
        return True

    def links(self, request: HttpRequest, record: M) -> Iterable[tuple[StrOrPromise, str]]:
        """Labels and addresses of plain buttons on the record's page."""
        return []

    def notices(self, request: HttpRequest, record: M) -> Iterable[tuple[str, StrOrPromise]]:
        """The tone (ok, info, warning or danger) and text of each notice above the form."""
        return []

    def page_context(self, request: HttpRequest, record: M) -> dict[str, object]:
        """What the record's own template shows besides the form."""
        return {}

    def history_records(self, record: M) -> Iterable[Model]:
        return with_parts([record])

    def content_of(self, record: M) -> str:
        """A digest that changes with the record and with any of its parts."""
        ids = defaultdict(list)
        for each in self.history_records(record):
            ids[type(each)].append(each.pk)
        texts = (text for model in ids for _pk, text in sorted(snapshots(model, ids[model])))
        return canonical.digest("\n".join(texts))

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return may(request.user, self.read_needs)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.can_add and self._may_write(request)

    def has_change_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return self._may_write(request) and (obj is None or self.is_editable(obj))

    def has_delete_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return self._may_write(request) and obj is not None and self.is_deletable(obj)

    def _may_write(self, request: HttpRequest) -> bool:
        return self.write_needs is not None and may(request.user, self.write_needs)

    @property
    def workflow(self) -> dict[str, workflow_step]:
        names = (name for owner in type(self).__mro__ for name in vars(owner))
        members = {name: getattr(type(self), name, None) for name in names}
        return {name: step for name, member in members.items() if (step := getattr(member, "workflow_step", None))}

    @property
    def urls(self) -> list[URLPattern]:
        """Every route, with the mark that the gate asks for."""
        prefix = f"{self.opts.app_label}_{self.opts.model_name}"
        workflow = [
            path(
                f"<int:object_id>/do/{name}/",
                needs(step.needs)(partial(take_step, self, name)),
                name=f"{prefix}_{name}",
            )
            for name, step in self.workflow.items()
        ]
        # Django's one unnamed route only redirects addresses of its versions before 1.9.
        routes = [route for route in self.get_urls() if route.name]
        for route in routes:
            if not hasattr(route.callback, "needs"):
                writes = route.name in (f"{prefix}_add", f"{prefix}_delete")
                needs((writes and self.write_needs) or self.read_needs)(route.callback)
        return [*workflow, *routes]

    def get_view_on_site_url(self, obj: M | None = None) -> str | None:
        return None

    def get_form(
        self, request: HttpRequest, obj: M | None = None, change: bool = False, **kwargs: Any
    ) -> type[ModelForm[M]]:
        return showing_refusals(super().get_form(request, obj, change, **kwargs), getattr(request, "refusal", None))

    def changeform_view(
        self, request: Any, object_id: str | None = None, form_url: str = "", extra_context: Json | None = None
    ) -> HttpResponse:
        view = partial(super().changeform_view, request, object_id, form_url, extra_context)
        if request.method != "POST":
            return view()
        try:
            with steps.step(actions.EDITED if object_id else actions.ADDED, by=user_of(request)):
                if object_id and (seen := request.POST.get("_content_seen")):
                    self.require_unchanged(self.get_object(request, object_id), seen)
                return view()
        except Refusal as refusal:
            # All is rolled back. The second pass finds the form in error, so it shows what was typed and saves nothing.
            request.refusal = refusal
            for upload in request.FILES.values():
                upload.seek(0)
            return view()

    def require_unchanged(self, record: M | None, seen: str) -> None:
        """A form sends all its fields, so an old one would quietly undo what a colleague saved in the meantime."""
        if record is not None and self.content_of(record) != seen:
            raise Refusal(_("Someone changed this record after you opened it. Saving again replaces that change."))

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Json | None = None) -> HttpResponse:
        view = partial(super().delete_view, request, object_id, extra_context)
        if request.method != "POST":
            return view()
        with steps.step(actions.REMOVED, by=user_of(request)):
            return view()

    def changelist_view(self, request: HttpRequest, extra_context: Json | None = None) -> HttpResponse:
        context = {"title": capfirst(self.opts.verbose_name_plural), **(extra_context or {})}
        return super().changelist_view(request, context)

    def render_change_form(self, request: HttpRequest, context: Json, *args: Any, **kwargs: Any) -> HttpResponse:
        context |= {"show_save_and_add_another": False, "show_save_and_continue": False}
        if context["original"] is None:
            context["title"] = _("Add %(kind)s") % {"kind": self.opts.verbose_name}
        else:
            # A form in error has already written what was typed onto its instance.
            stored = self.get_object(request, context["object_id"]) if context["errors"] else None
            record: M = stored or context["original"]
            context.update(
                self.page_context(request, record),
                title=str(record),
                subtitle=None,
                content_seen=self.content_of(record) if self.write_needs else "",
                record_links=list(self.links(request, record)),
                record_notices=list(self.notices(request, record)),
                workflow=[
                    (step, page_of_record(record, name))
                    for name, step in self.workflow.items()
                    if may(request.user, step.needs) and step.when(record) and self.shows_step(request, record, name)
                ],
            )
        return super().render_change_form(request, context, *args, **kwargs)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Json | None = None) -> HttpResponse:
        record = self.get_object(request, object_id)
        if record is None:
            raise Http404
        page = _history_page(request, list(self.history_records(record)))
        return render(request, "admin/history.html", {"record": record, "page": page, "back": page_of_record(record)})

    def _keep_no_second_log(self, *arguments: object) -> None:
        """The trail is the only log."""

    log_addition = log_change = log_deletions = _keep_no_second_log  # type: ignore[assignment]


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


def _history_page(request: HttpRequest, records: list[Model]) -> Page[Entry]:
    """Entries, newest first, each with ``changed``: the label, old and new value of each field it edited."""
    edits = Prefetch("items", selectors.items_of(records).exclude(before="").exclude(after=""), to_attr="edits")
    page: Page[Any] = page_of(request, selectors.history(records).reverse().prefetch_related(edits))
    for entry in page:
        entry.changed = [change for item in entry.edits for change in _changes(item)]
    return page


def _changes(item: Item) -> Iterator[tuple[str, ...]]:
    fields = {getattr(field, "attname", ""): field for field in apps.get_model(item.kind)._meta.get_fields()}
    for name, values in item.changes().items():
        field = fields.get(name)
        # A column with no label of its own, such as who signed and when, only repeats what its entry says.
        if isinstance(label := getattr(field, "verbose_name", None), Promise):
            yield capfirst(str(label)), *(in_words(field, value) for value in values)
