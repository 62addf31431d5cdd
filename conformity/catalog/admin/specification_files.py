"""A specification from a table file: choose, preview, save."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from conformity import library, tables
from conformity.catalog import selectors, services
from conformity.catalog.forms.specifications import DetailsForm, FileForm
from conformity.catalog.limit_texts import describe
from conformity.catalog.models import Specification
from conformity.catalog.rule_names import pattern_name
from conformity.catalog.services.specifications import unknown_parameters
from conformity.catalog.services.versions import require_draft
from conformity.pages.admin.workflow import page_of_record
from conformity.pages.forms import refusals_on
from conformity.pages.requests import Request


def read_from_file(request: Request, pk: int | None = None) -> HttpResponse:
    """With ``pk``, the file's limits take the place of that draft's."""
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
