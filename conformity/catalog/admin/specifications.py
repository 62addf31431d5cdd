from collections.abc import Iterator
from io import BytesIO

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path, re_path, reverse
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import FieldsetSpec, StrOrPromise

from conformity import library, tables
from conformity.accounts.permissions import Can, may, needs
from conformity.catalog import selectors, services
from conformity.catalog.admin.specification_forms import (
    ConfirmationForm,
    CopyForm,
    DetailsForm,
    FileForm,
    PermitForm,
    SpecificationForm,
)
from conformity.catalog.admin.versions import WithdrawableAdmin
from conformity.catalog.comparison import compare
from conformity.catalog.limit_texts import describe
from conformity.catalog.models import Specification, State
from conformity.catalog.rule_names import pattern_name
from conformity.catalog.services.specifications import obstacles_to_force, unknown_parameters
from conformity.catalog.services.versions import require_draft
from conformity.documents import Json
from conformity.engine.words import fold
from conformity.pages.admin import badge, workflow_step
from conformity.pages.admin.workflow import page_of_record
from conformity.pages.forms import refusals_on
from conformity.pages.requests import Request, user_of


@admin.register(Specification)
class SpecificationAdmin(WithdrawableAdmin[Specification]):
    introduction = _(
        "The limits that results are judged against. A shipped one stays a draft until you have checked it "
        "against the official gazette."
    )
    form = SpecificationForm
    change_form_template = "admin/catalog/specification.html"
    change_list_template = "admin/catalog/specifications.html"
    list_display = ["shown_title", "shown_reference", "version", "subject", "client", "standing"]
    list_filter = ["state", "subject"]
    list_select_related = ["client"]
    search_fields = ["code"]
    draft_fields = [
        (None, {"fields": ["code", "title", "subject", "legal_reference", "client", "reference_conditions"]}),
        (_("Decision rules"), {"fields": ["prescribed_rule", "forbidden_rules"], "classes": ["collapse"]}),
        (_("Source and cautions"), {"fields": ["source", "cautions"], "classes": ["collapse"]}),
    ]

    def get_fieldsets(self, request: HttpRequest, obj: Specification | None = None) -> FieldsetSpec:
        """Once the draft exists its limits matter most, so the rest is folded away above them."""
        groups = super().get_fieldsets(request, obj)
        if obj and groups:
            return [(_("Title, subject and legal reference"), groups[0][1] | {"classes": ["collapse"]}), *groups[1:]]
        return groups

    @admin.display(description=_("legal reference"), ordering="legal_reference")
    def shown_reference(self, record: Specification) -> str:
        return record.local_reference

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("file/", view(needs(Can.KEEP_CATALOG)(read_from_file)), name="catalog_specification_file"),
            path("<int:pk>/file/", view(needs(Can.KEEP_CATALOG)(read_from_file)), name="catalog_specification_refill"),
            path("<int:pk>/compare/", view(self.compare_view), name="catalog_specification_compare"),
            re_path(
                r"^(?P<pk>[0-9]{1,18})/export\.(?P<form>csv|xlsx)$",
                view(self.export_view),
                name="catalog_specification_export",
            ),
            *super().get_urls(),
        ]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Specification], search_term: str
    ) -> tuple[QuerySet[Specification], bool]:
        """Shipped titles are stored in English, but are searched as they are shown."""
        if not (term := fold(search_term)):
            return queryset, False
        found = [
            each.pk
            for each in queryset
            if term in fold(f"{each} {each.code} {each.legal_reference} {each.local_reference} {each.client or ''}")
        ]
        return queryset.filter(pk__in=found), False

    def changelist_view(self, request: HttpRequest, extra_context: Json | None = None) -> HttpResponse:
        return super().changelist_view(request, {"permit_templates": Specification.objects.filter(is_template=True)})

    @admin.display(description=_("title"), ordering="code")
    def shown_title(self, specification: Specification) -> str:
        return specification.local_title

    @admin.display(description=_("state"), ordering="state")
    def standing(self, record: Specification) -> str:
        return badge("", _("template")) if record.is_template else super().standing(record)

    def save_model(self, request: HttpRequest, obj: Specification, form: object, change: bool) -> None:
        services.save_specification(obj, by=user_of(request))

    def page_context(self, request: HttpRequest, record: Specification) -> dict[str, object]:
        catalog = selectors.engine_catalog()
        rows = record.limits.select_related("parameter")
        return super().page_context(request, record) | {
            "limits": [describe(row.to_engine(row.parameter.slug), catalog, row.pk) for row in rows],
            "may_edit": self.may_edit(request, record) and not record.is_template,
            "left_behind": [] if record.is_draft else selectors.agreements_left_behind(record),
        }

    def is_editable(self, record: Specification) -> bool:
        return record.is_draft and not record.is_template

    def notices(self, request: HttpRequest, record: Specification) -> Iterator[tuple[str, StrOrPromise]]:
        if record.is_draft and not record.is_template:
            obstacles = obstacles_to_force(record)
            yield from (("warning", obstacle) for obstacle in obstacles)
            if not obstacles:
                yield "warning", _("No agreement can use this draft until you check its limits and put it in force.")

    def links(self, request: HttpRequest, record: Specification) -> Iterator[tuple[StrOrPromise, str]]:
        if record.state == State.IN_FORCE and record.client_id and may(request.user, Can.KEEP_AGREEMENTS):
            yield _("New agreement"), reverse("admin:contracts_agreement_add", query={"client": record.client_id})
        if record.versions().count() > 1:
            yield _("Compare versions"), page_of_record(record, "compare")

    def compare_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        this = get_object_or_404(Specification, pk=pk)
        others = list(this.versions().exclude(pk=pk))
        earlier = [each for each in others if each.version < this.version]
        chosen = [each for each in others if str(each.version) == request.GET.get("with")]
        other = next(iter([*chosen, *earlier, *reversed(others)]), this)
        old, new = sorted((this, other), key=lambda each: each.version)
        context = {"record": this, "others": others, "other": other, "old": old, "new": new}
        return render(request, "admin/catalog/compare.html", context | {"comparison": compare(old, new)})

    def export_view(self, request: HttpRequest, pk: str, form: str) -> FileResponse:
        record = get_object_or_404(Specification, pk=pk)
        write = tables.csv_bytes if form == "csv" else tables.xlsx_bytes
        content = write(*library.specification_table(selectors.engine_specification(record)))
        name = f"{slugify(fold(record.code)) or 'specification'}-v{record.version}.{form}"
        return FileResponse(BytesIO(content), as_attachment=True, filename=name)

    @workflow_step(
        _("Confirm and put in force"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: record.state == State.DRAFT and not obstacles_to_force(record),
        form=ConfirmationForm,
        explanation=_("From then on it cannot be changed, only replaced by a new version. No past verdict changes."),
        done=_("The specification is in force."),
        primary=True,
        vouches=True,
    )
    def put_in_force(self, request: Request, record: Specification, checked_against: str, confirmed: bool) -> None:
        if services.put_specification_in_force(record, by=request.user, checked_against=checked_against):
            messages.warning(request, _("The agreements listed below stay on the old version until you renew them."))

    @workflow_step(
        _("Make a client's permit"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: record.is_template,
        form=PermitForm,
        explanation=_("The decree's rule is prescribed. You enter the limits from the permit on the next page."),
        primary=True,
    )
    def permit(self, request: Request, record: Specification, code: str, title: str, **fields: object) -> HttpResponse:
        fields["legal_reference"] = f"{fields['legal_reference']}; {record.legal_reference}"
        permit = services.copy_specification(record, by=request.user, code=code, title=title, **fields)
        messages.success(
            request, _("Now add the permit's limits, each with its reference oxygen content if it has one.")
        )
        return redirect(reverse("admin:catalog_limit_add", query={"specification": permit.pk}))

    @workflow_step(
        _("Make a copy"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: not record.is_template,
        form=CopyForm,
        explanation=_("The copy is a separate specification with the same limits, which you can then change."),
        done=_("This is the copy."),
    )
    def copy(self, request: Request, record: Specification, code: str, title: str, **fields: object) -> Specification:
        return services.copy_specification(record, by=request.user, code=code, title=title, **fields)


def read_from_file(request: Request, pk: int | None = None) -> HttpResponse:
    """Choose a table file, preview it and save it. With ``pk``, its limits take the place of that draft's."""
    draft = get_object_or_404(Specification, pk=pk, is_template=False) if pk else None
    if draft:
        require_draft(draft)
    form = FileForm(request.POST, request.FILES) if request.method == "POST" else FileForm()
    context: dict[str, object] = {"form": form, "draft": draft}
    if form.is_valid() and (read := _read(form)):
        specification = read.specification
        saving = "save" in request.POST and not request.FILES
        details = DetailsForm(request.POST if saving else None, initial={"code": specification.name[:80]})
        if saving and (draft or details.is_valid()):
            with refusals_on(form):
                file = form.cleaned_data["file_name"], form.cleaned_data["bytes"]
                target = draft or Specification(**details.cleaned_data)
                services.import_specification(target, specification, by=request.user, file=file)
                messages.success(request, _("The limits were saved in the draft."))
                return redirect(page_of_record(target))
        catalog = selectors.engine_catalog()
        context |= {
            "details": details,
            "limits": [describe(limit, catalog) for limit in specification.limits],
            "prescribed": specification.prescribed_rule and pattern_name(str(specification.prescribed_rule)),
            "forbidden": [pattern_name(pattern) for pattern in specification.forbidden_rules],
            "unknown": list(unknown_parameters(specification)),
            "unused": read.unused_columns,
        }
    return render(request, "admin/catalog/specification_file.html", context)


def _read(form: FileForm) -> library.SpecificationFile | None:
    cleaned = form.cleaned_data
    options = {name: cleaned[name] or None for name in ("decimal", "encoding", "sheet")}
    with refusals_on(form):
        try:
            catalog = selectors.engine_catalog()
            return library.read_specification(cleaned["bytes"], cleaned["file_name"], catalog=catalog, **options)
        except tables.Question as question:
            form.ask(question.text, question.option, question.choices)
    return None
