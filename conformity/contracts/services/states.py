"""What every step of the workflow checks first."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, require
from conformity.clients.models import Client
from conformity.contracts.models import Agreement, State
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
