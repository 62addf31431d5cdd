"""The one page on which a draft is written, with all its lines."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from conformity.accounts.models import Laboratory
from conformity.catalog.models import Specification
from conformity.catalog.selectors import specifications_for
from conformity.clients.models import Client
from conformity.contracts import actions, services
from conformity.contracts.admin.line_form import LineForm
from conformity.contracts.forms import tested_orders_field
from conformity.contracts.models import Agreement, Order, State
from conformity.contracts.precedence import current_procedure
from conformity.contracts.selectors import full_lines, orders_to_name
from conformity.contracts.services.workflow import require_state
from conformity.documents import Json
from conformity.language import LANGUAGES
from conformity.pages.admin import RecordAdmin
from conformity.pages.forms import DateInput, refusals_on
from conformity.pages.requests import Request, is_id
from conformity.refusal import Refusal
from conformity.trail import steps

MOST_LINES = 50


class HeadForm(forms.Form):
    client = forms.ModelChoiceField(Client.objects.filter(is_active=True), label=capfirst(_("client")))
    is_standing = forms.TypedChoiceField(
        label=_("Applies to"),
        choices=[("1", _("all orders in the period")), ("0", _("one order"))],
        coerce=lambda text: text == "1",
    )
    valid_from = forms.DateField(label=capfirst(_("valid from")), widget=DateInput)
    valid_to = forms.DateField(label=capfirst(_("valid until")), widget=DateInput, required=False)
    language = forms.ChoiceField(
        label=capfirst(_("language")), required=False, choices=[("", _("the client's language")), *LANGUAGES.items()]
    )
    code = forms.CharField(
        label=capfirst(_("code")), required=False, max_length=60, help_text=_("Leave it empty for the next number.")
    )
    change_reason = forms.CharField(
        label=capfirst(_("reason for the change")), max_length=2000, widget=forms.Textarea({"rows": 2})
    )
    tested_orders = tested_orders_field(Order.objects.none())
    terms = forms.CharField(
        label=capfirst(_("further terms")), required=False, max_length=10_000, widget=forms.Textarea({"rows": 2})
    )

    def __init__(self, data: QueryDict, draft: Agreement | None, address: str) -> None:
        super().__init__(data, label_suffix="")
        refresh = {"hx-post": address, "hx-target": "#lines", "hx-select": "#lines", "hx-swap": "outerHTML"}
        self.fields["client"].widget.attrs.update(refresh)
        unused = ["client", "code"] if draft else []
        if draft and draft.version > 1:
            self.fields["tested_orders"] = tested_orders_field(orders_to_name(draft, draft.tested_orders.all()))
        else:
            unused += ["change_reason", "tested_orders"]
        for name in unused:
            del self.fields[name]


def edit(admin: RecordAdmin[Agreement], request: Request, object_id: int | None = None) -> HttpResponse:
    draft = get_object_or_404(Agreement, pk=object_id) if object_id else None
    try:
        procedure = current_procedure()
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("admin:catalog_procedure_changelist")
    if draft:
        require_state(draft, State.DRAFT)
    data = request.POST if request.method == "POST" else _as_sent(request, draft)
    head = HeadForm(data, draft, request.path)
    head.full_clean()
    client = draft.client if draft else head.cleaned_data.get("client")
    lines = [
        LineForm(data, prefix=prefix, client=client, procedure=procedure, address=request.path)
        for prefix in _prefixes(data)
    ]
    seen = data.get("_content_seen") or (admin.content_of(draft) if draft else "")
    if request.method != "POST" or request.htmx or data.keys() & {"add", "remove", "redraw"}:
        # The page is only being drawn: what is still missing is no error yet.
        for form in (head, *lines):
            form.errors.clear()
    elif all([form.is_valid() for form in (head, *lines)]):  # noqa: C419 (every form must show its errors)
        with refusals_on(head), steps.step(actions.DRAFT_EDITED, by=request.user):
            admin.require_unchanged(draft, seen)
            return redirect(_save(request, draft, head.cleaned_data, [line.draft for line in lines]))
        seen = admin.content_of(draft) if draft else ""
    templates = Specification.objects.filter(is_template=True)
    context = {"draft": draft, "head": head, "lines": lines, "content_seen": seen, "permit_templates": templates}
    return render(request, "admin/contracts/editor.html", context)


def _save(request: Request, draft: Agreement | None, fields: Json, lines: list[services.LineDraft]) -> Agreement:
    if draft is None:
        return services.draft_agreement(lines=lines, by=request.user, **fields)
    fields["language"] = fields["language"] or draft.client.language
    services.edit_draft(draft, lines, by=request.user, **fields)
    return draft


def _prefixes(data: QueryDict) -> list[str]:
    possible = [f"line{index}" for index in range(MOST_LINES)]
    kept = [each for each in dict.fromkeys(data.getlist("line")) if each in possible and each != data.get("remove")]
    unused = [each for each in possible if each not in data.getlist("line")]
    return kept + unused[: "add" in data or not kept]


def _as_sent(request: HttpRequest, draft: Agreement | None) -> QueryDict:
    """The stored draft, or a blank one, in the form that the page sends back."""
    data = QueryDict(mutable=True)
    if draft is None:
        today = Laboratory.get().today()
        data.update({"client": request.GET.get("client", ""), "is_standing": "1", "valid_from": today.isoformat()})
        data["line0-specification"] = _obvious_specification(request.GET.get("client", ""))
        return data
    data["is_standing"] = str(int(draft.is_standing))
    for name in ("valid_from", "valid_to", "language", "change_reason", "terms"):
        data[name] = str(getattr(draft, name) or "")
    data.setlist("tested_orders", [str(order.pk) for order in draft.tested_orders.all()])
    for index, line in enumerate(full_lines().filter(agreement=draft)):
        data.appendlist("line", f"line{index}")
        for name, values in LineForm.data_of(line).items():
            data.setlist(f"line{index}-{name}", values)
    return data


def _obvious_specification(client: str) -> str:
    """The client's own, or else the laboratory's, if there is only one."""
    usable = list(specifications_for(client if is_id(client) else None))
    candidates = [each for each in usable if each.client_id] or usable
    return str(candidates[0].pk) if len(candidates) == 1 else ""
