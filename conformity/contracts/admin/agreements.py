import datetime as dt
from collections.abc import Iterable
from functools import partial
from typing import Any

from django.conf import settings
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity.accounts.permissions import Can, needs
from conformity.catalog.models import Specification
from conformity.catalog.models import State as CatalogState
from conformity.contracts import services
from conformity.contracts.admin import editor
from conformity.contracts.document import agreement_document, period_of
from conformity.contracts.forms import MailForm, NewVersionForm, PaperAnswerForm
from conformity.contracts.models import OPEN_STATES, Agreement, AgreementLine, Order, State
from conformity.contracts.review import review_agreement
from conformity.contracts.selectors import RECENT_ORDERS, full_lines, orders_awaiting
from conformity.contracts.services.workflow import check_sendable
from conformity.documents import Json
from conformity.pages.admin import ReasonForm, RecordAdmin, badge, workflow_step
from conformity.pages.requests import Request
from conformity.refusal import Refusal
from conformity.trail import clock

KEEP = Can.KEEP_AGREEMENTS
TONES: dict[str, str] = {State.SENT: "info", State.ACCEPTED: "warning", State.IN_FORCE: "ok", State.DECLINED: "danger"}


class SpecificationFilter(admin.SimpleListFilter):
    title = _("specification")
    parameter_name = "specification"

    def lookups(self, request: HttpRequest, model_admin: object) -> list[tuple[str, str]]:
        used = Specification.objects.filter(pk__in=AgreementLine.objects.values("specification"))
        return [(str(each.pk), str(each)) for each in used]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Agreement]) -> QuerySet[Agreement]:
        if self.value() is None:
            return queryset
        ids = [pk for pk, _name in self.lookup_choices if pk == self.value()]
        return queryset.filter(pk__in=AgreementLine.objects.filter(specification__in=ids).values("agreement"))


def _is_sent(agreement: Agreement) -> bool:
    return agreement.state == State.SENT


def _can_be_revised(agreement: Agreement) -> bool:
    underway = Agreement.objects.filter(code=agreement.code, state__in=OPEN_STATES)
    return agreement.state != State.SUPERSEDED and not underway.exists()


@admin.register(Agreement)
class AgreementAdmin(RecordAdmin[Agreement]):
    write_needs = KEEP
    introduction = _("The limits and the decision rule that each client has accepted before testing.")
    change_form_template = "admin/contracts/agreement.html"
    fields = ["code"]
    list_display = ["__str__", "client", "subjects", "period", "shown_state"]
    list_filter = ["state", SpecificationFilter]
    list_select_related = ["client"]
    ordering = ["-pk"]
    search_fields = ["code", "client__name", "client__code"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Agreement]:
        return super().get_queryset(request).prefetch_related("lines")

    def get_urls(self) -> list[URLPattern]:
        edit = needs(KEEP)(self.admin_site.admin_view(partial(editor.edit, self)))
        return [path("<int:object_id>/edit/", edit, name="contracts_agreement_edit"), *super().get_urls()]

    def add_view(self, request: Any, form_url: str = "", extra_context: Json | None = None) -> HttpResponse:
        return editor.edit(self, request)

    def is_editable(self, record: Agreement) -> bool:
        return False

    def page_context(self, request: HttpRequest, agreement: Agreement) -> dict[str, object]:
        """Where the agreement stands, and what can be done next."""
        lines = list(full_lines().filter(agreement=agreement))
        live = agreement.state in (*OPEN_STATES, State.IN_FORCE)
        shown: dict[str, object] = {
            "agreement": agreement,
            "tone": TONES.get(agreement.state, ""),
            "lines": lines,
            "outdated": {
                line.specification for line in lines if live and line.specification.state != CatalogState.IN_FORCE
            },
            "stages": _stages(agreement),
            "versions": Agreement.objects.filter(code=agreement.code).exclude(pk=agreement.pk),
            "orders": agreement.orders.all()[:RECENT_ORDERS],
            "deviations": agreement.deviations.select_related("order", "agreement", "previous_agreement"),
        }
        if agreement.state == State.DRAFT:
            if obstacle := _obstacle_to_sending(agreement):
                return shown | {"obstacle": obstacle}
            shown["findings"] = review_agreement(agreement)
        elif agreement.state == State.SENT:
            shown["paper_form"] = PaperAnswerForm(request=request, record=agreement)
            shown["mail_form"] = settings.EMAIL_CONFIGURED and MailForm(request=request, record=agreement)
            shown["has_public_address"] = bool(settings.PUBLIC_URL)
            shown["link"] = agreement.links.filter(closed_at=None, expires_at__gt=clock.now()).first()
        elif agreement.state == State.IN_FORCE:
            shown["awaiting"] = orders_awaiting(agreement)
        if agreement.document or agreement.state == State.DRAFT:
            shown["document"] = agreement_document(agreement)
        return shown

    def shows_step(self, request: HttpRequest, record: Agreement, name: str) -> bool:
        """The ways to answer have their own cards on the page, and a draft with an obstacle cannot be sent."""
        if name == "send":
            return not _obstacle_to_sending(record)
        return name not in {"copy_link", "mail_link", "answer"}

    @admin.display(description=_("subjects"))
    def subjects(self, agreement: Agreement) -> str:
        return ", ".join(dict.fromkeys(line.get_subject_display() for line in agreement.lines.all()))

    @admin.display(description=_("Period"), ordering="valid_from")
    def period(self, agreement: Agreement) -> str:
        return period_of(agreement)

    @admin.display(description=_("state"), ordering="state")
    def shown_state(self, agreement: Agreement) -> str:
        return badge(TONES.get(agreement.state, ""), agreement.get_state_display())

    @workflow_step(
        _("Send to the client"),
        KEEP,
        when=lambda agreement: agreement.state == State.DRAFT,
        primary=True,
        done=_("The text is now fixed. Get it to the client in one of the ways below."),
        vouches=True,
    )
    def send(self, request: Request, record: Agreement) -> None:
        services.send_agreement(record, by=request.user)

    @workflow_step(_("Make a link to copy"), KEEP, when=lambda each: _is_sent(each) and settings.PUBLIC_URL)
    def copy_link(self, request: Request, record: Agreement) -> HttpResponse:
        address = services.issue_link(record, by=request.user)
        messages.info(request, render_to_string("admin/contracts/link.html", {"address": address}))
        return redirect(record)

    @workflow_step(
        _("Send a link by e-mail"),
        KEEP,
        when=lambda each: _is_sent(each) and settings.PUBLIC_URL and settings.EMAIL_CONFIGURED,
        form=MailForm,
        done=_("The link is on its way to the client."),
    )
    def mail_link(self, request: Request, record: Agreement, email: str) -> None:
        services.issue_link(record, by=request.user, email=email)

    @workflow_step(
        _("Record the answer"),
        KEEP,
        when=_is_sent,
        form=PaperAnswerForm,
        done=_("The client's answer is on record."),
        vouches=True,
    )
    def answer(self, request: Request, record: Agreement, **answer: Any) -> None:
        services.record_answer(record, by=request.user, **answer)

    @workflow_step(
        _("Take back to draft"),
        KEEP,
        when=_is_sent,
        explanation=_("The client's link stops working, and copies already printed no longer count."),
    )
    def recall(self, request: Request, record: Agreement) -> None:
        services.recall_agreement(record, by=request.user)

    @workflow_step(
        _("Put in force"),
        KEEP,
        when=lambda agreement: agreement.state == State.ACCEPTED,
        primary=True,
        done=_("The agreement is in force. Testing can begin."),
        vouches=True,
    )
    def put_in_force(self, request: Request, record: Agreement) -> None:
        services.put_in_force(record, by=request.user)

    @workflow_step(
        _("New version"),
        KEEP,
        when=_can_be_revised,
        form=NewVersionForm,
        explanation=_("It starts as a copy. The client must accept it, and it changes no past verdict by itself."),
    )
    def revise(
        self, request: Request, record: Agreement, reason: str, tested_orders: Iterable[Order] = ()
    ) -> HttpResponse:
        draft = services.new_version(record, by=request.user, reason=reason, tested_orders=tested_orders)
        return redirect("admin:contracts_agreement_edit", draft.pk)

    @workflow_step(_("Withdraw"), KEEP, when=lambda agreement: agreement.is_open, form=ReasonForm, danger=True)
    def withdraw(self, request: Request, record: Agreement, reason: str) -> None:
        services.withdraw_agreement(record, by=request.user, reason=reason)

    @workflow_step(
        _("End the agreement"),
        KEEP,
        when=lambda agreement: agreement.state == State.IN_FORCE,
        form=ReasonForm,
        explanation=_("No new order can use it. Samples already being tested keep it, and their verdicts stand."),
        danger=True,
    )
    def end(self, request: Request, record: Agreement, reason: str) -> None:
        services.end_agreement(record, by=request.user, reason=reason)

    @workflow_step(
        _("Remove the risk analysis"), KEEP, when=lambda each: each.state == State.DRAFT and each.risk_analysis
    )
    def detach(self, request: Request, record: Agreement) -> None:
        services.attach_risk_analysis(record, None, by=request.user)


def _obstacle_to_sending(draft: Agreement) -> Refusal | None:
    try:
        check_sendable(draft)
    except Refusal as refusal:
        return refusal
    return None


def _stages(agreement: Agreement) -> list[tuple[StrOrPromise, dt.datetime | None]]:
    """Each stage with its time: those reached and, while it is on its way, those to come."""
    stages: list[tuple[StrOrPromise, dt.datetime | None]] = [
        (_("Drafted"), agreement.created_at),
        (_("Sent to the client"), agreement.sent_at),
        (
            _("Declined by the client") if agreement.state == State.DECLINED else _("Accepted by the client"),
            agreement.answered_at,
        ),
        (_("In force"), agreement.in_force_at),
    ]
    if agreement.is_open:
        return stages
    stages.append((agreement.get_state_display(), agreement.closed_at))
    return [(name, time) for name, time in stages if time]
