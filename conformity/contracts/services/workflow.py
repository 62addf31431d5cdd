"""An agreement's way from draft to force, and out of it. None of these steps touches an order or a verdict."""

from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.catalog.models import State as CatalogState
from conformity.contracts import actions
from conformity.contracts.document import agreement_document
from conformity.contracts.models import OPEN_STATES, Agreement, State
from conformity.contracts.precedence import LineDraft, build_line, current_procedure
from conformity.contracts.review import review_agreement
from conformity.contracts.selectors import full_lines
from conformity.contracts.services.states import (
    agreement_step,
    close_links,
    require_active,
    require_unexpired,
)
from conformity.contracts.signals import coverage_changed
from conformity.pages.validation import require_reason
from conformity.refusal import Refusal
from conformity.trail import clock, steps


def check_sendable(agreement: Agreement) -> None:
    """Refuse a draft that the catalog or the calendar has overtaken."""
    require_active(agreement.client)
    require_unexpired(agreement)
    procedure = current_procedure()
    for line in full_lines().filter(agreement=agreement):
        built, _exceptions = build_line(LineDraft.of(line), agreement.client, procedure)
        if built.rule_origin != line.rule_origin:
            raise Refusal(_("The procedure's default rule has changed since this draft. Edit and save it again."))


def send_agreement(agreement: Agreement, *, by: User) -> None:
    """Freeze the text that the client will see, and keep what the review warned of (ISO/IEC 17025, 7.1.8)."""
    with agreement_step(actions.SENT, agreement, State.DRAFT, by=by):
        check_sendable(agreement)
        agreement.procedure = current_procedure()
        agreement.review_warnings = [str(each) for each in review_agreement(agreement)]
        agreement.state, agreement.sent_at = State.SENT, clock.now()
        agreement.document = agreement_document(agreement)
        agreement.save()


def recall_agreement(agreement: Agreement, *, by: User) -> None:
    with agreement_step(actions.RECALLED, agreement, State.SENT, by=by):
        close_links(agreement)
        agreement.state, agreement.sent_at, agreement.document, agreement.review_warnings = State.DRAFT, None, None, []
        agreement.save()


def put_in_force(agreement: Agreement, *, by: User) -> None:
    """Put an agreement that the client has accepted in force (ISO/IEC 17025, 7.1.3)."""
    with agreement_step(actions.PUT_IN_FORCE, agreement, State.ACCEPTED, by=by):
        require_unexpired(agreement)
        if line := agreement.lines.filter(specification__state=CatalogState.WITHDRAWN).first():
            raise Refusal(
                _("%(specification)s has been withdrawn. Withdraw this agreement too, and make a new version.")
                % {"specification": line.specification}
            )
        earlier = Agreement.objects.filter(code=agreement.code, state=State.IN_FORCE)
        if agreement.valid_from > Laboratory.get().today() and earlier.exists():
            raise Refusal(
                _("This version's period has not begun. Put it in force on its first day, so that no gap is left.")
            )
        now = clock.now()
        earlier.update(state=State.SUPERSEDED, closed_at=now)
        agreement.state, agreement.in_force_at, agreement.approved_by = State.IN_FORCE, now, by
        agreement.save()
        coverage_changed.send(Agreement, client=agreement.client)


def withdraw_agreement(agreement: Agreement, *, by: User, reason: str) -> None:
    """Give up a version that has not come in force."""
    with agreement_step(actions.WITHDRAWN, agreement, *OPEN_STATES, by=by, reason=require_reason(reason)):
        _close(agreement, State.WITHDRAWN)


def end_agreement(agreement: Agreement, *, by: User, reason: str) -> None:
    """Samples already being tested keep it."""
    with agreement_step(actions.ENDED, agreement, State.IN_FORCE, by=by, reason=require_reason(reason)):
        _close(agreement, State.ENDED)


def expire_agreements() -> None:
    """Record the expiry of those whose last day has passed. They cover nothing new even before this has run."""
    due = Agreement.objects.filter(state=State.IN_FORCE, valid_to__lt=Laboratory.get().today())
    for agreement in due.select_related("client"):
        with steps.step(actions.EXPIRED):
            if due.filter(pk=agreement.pk).exists():
                _close(agreement, State.EXPIRED)


def _close(agreement: Agreement, state: State) -> None:
    close_links(agreement)
    agreement.state, agreement.closed_at = state, clock.now()
    agreement.save()
    coverage_changed.send(Agreement, client=agreement.client)
