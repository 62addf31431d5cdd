"""Where an agreement stands, as its page shows it."""

import datetime as dt

from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext as _

from conformity.catalog.models import State as CatalogState
from conformity.contracts.admin.step_forms import MailForm, PaperAnswerForm
from conformity.contracts.document import agreement_document
from conformity.contracts.models import OPEN_STATES, Agreement, State
from conformity.contracts.review import review_agreement
from conformity.contracts.selectors import RECENT_ORDERS, full_lines, orders_awaiting
from conformity.contracts.services.workflow import check_sendable
from conformity.refusal import Refusal
from conformity.trail import clock

TONES: dict[str, str] = {State.SENT: "info", State.ACCEPTED: "warning", State.IN_FORCE: "ok", State.DECLINED: "danger"}


def context(request: HttpRequest, agreement: Agreement) -> dict[str, object]:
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
        if obstacle := obstacle_to_sending(agreement):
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


def obstacle_to_sending(draft: Agreement) -> Refusal | None:
    try:
        check_sendable(draft)
    except Refusal as refusal:
        return refusal
    return None


def _stages(agreement: Agreement) -> list[tuple[str, dt.datetime | None]]:
    """Each stage with its time: those reached and, while it is on its way, those to come."""
    stages = [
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
    return [stage for stage in (*stages, (agreement.get_state_display(), agreement.closed_at)) if stage[1]]
