"""An agreement's way from draft to force, and out of it. None of these steps touches an order or a verdict."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, require
from conformity.catalog.models import State as CatalogState
from conformity.clients.models import Client
from conformity.contracts import actions
from conformity.contracts.document import agreement_document
from conformity.contracts.models import OPEN_STATES, Agreement, State
from conformity.contracts.precedence import LineDraft, build_line, current_procedure
from conformity.contracts.review import review_agreement
from conformity.contracts.selectors import full_lines
from conformity.contracts.signals import coverage_changed
from conformity.pages.validation import require_reason
from conformity.refusal import Refusal
from conformity.trail import clock, steps


@contextmanager
def agreement_step(action: str, agreement: Agreement, *states: State, by: User, reason: str = "") -> Iterator[None]:
    """A quality manager's step on an agreement, which is read again under the lock and must be in one of the states."""
    require(by, Can.KEEP_AGREEMENTS)
    with steps.step(action, by=by, reason=reason) as step:
        require_state(agreement, *states)
        step.mention(agreement)
        yield


def require_state(agreement: Agreement, *states: State) -> None:
    agreement.refresh_from_db()
    if agreement.state in states:
        return
    over = _("Agreement %(agreement)s is closed. Make a new version to go on.")
    where_it_stands = {
        State.DRAFT: _("Agreement %(agreement)s is still a draft. Send it to the client first."),
        State.SENT: _(
            "Agreement %(agreement)s was sent, and the client has not accepted it yet. "
            "Record their answer, or take it back to draft."
        ),
        State.ACCEPTED: _("The client has already accepted %(agreement)s. Put it in force, or withdraw it."),
        State.DECLINED: _("The client has declined %(agreement)s. Make a new version to go on."),
        State.IN_FORCE: _("Agreement %(agreement)s is already in force. A change needs a new version."),
        State.SUPERSEDED: _("Agreement %(agreement)s has been superseded. Use its latest version."),
    }
    raise Refusal(where_it_stands.get(State(agreement.state), over) % {"agreement": agreement})


def require_active(client: Client) -> None:
    client.refresh_from_db()
    if not client.is_active:
        raise Refusal(
            _("%(client)s is marked as inactive. The quality manager must make the client active first.")
            % {"client": client}
        )


def require_unexpired(agreement: Agreement) -> None:
    if agreement.is_over_on(Laboratory.get().today()):
        raise Refusal(
            _("The period of agreement %(agreement)s is over. It needs a later last day, in a draft or a new version.")
            % {"agreement": agreement}
        )


def close_links(agreement: Agreement) -> None:
    agreement.links.filter(closed_at=None).update(closed_at=clock.now())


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
