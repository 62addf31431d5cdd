"""The first start: there is no account until someone opens the link that the server prints."""

from django.dispatch import Signal
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from conformity.accounts import actions, numbering
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Role
from conformity.refusal import Refusal
from conformity.trail import steps

#: Sent with ``by``, the first user, inside the step that sets the laboratory up.
laboratory_set_up = Signal()


def _token() -> str:
    return salted_hmac(__name__, "first user", algorithm="sha256").hexdigest()[:32]


def link_path() -> str | None:
    """Where the laboratory is set up; None once it has a user."""
    return None if User.objects.exists() else reverse("accounts:set-up", args=[_token()])


def require_open(token: str) -> None:
    if User.objects.exists():
        raise Refusal(_("The laboratory is already set up. Go to the home page and sign in."))
    if not constant_time_compare(token, _token()):
        raise Refusal(_("This is not the set-up link. Copy the whole of it from the window where the server started."))


def set_up_laboratory(token: str, laboratory: Laboratory, user: User, password: str) -> None:
    user.set_password(password)
    user.roles = [role.value for role in Role if role in user.roles or role is Role.ADMINISTRATOR]
    user.is_signatory = Role.REVIEWER in user.roles
    reason = _("The laboratory has one person, who reviews their own work.") if laboratory.works_alone else ""
    with steps.step(actions.SET_UP, reason=reason) as step:
        require_open(token)
        laboratory.pk = 1
        laboratory.save()
        user.save()
        step.by = user
        for kind in numbering.Kind:
            numbering.series_of(kind)
        laboratory_set_up.send(Laboratory, by=user)
