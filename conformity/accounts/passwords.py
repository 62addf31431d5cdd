"""Choosing a password. Nobody ever chooses, or learns, another person's."""

import datetime as dt
import hashlib
import logging
from collections.abc import Callable

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator as tokens
from django.core.mail import send_mail
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from conformity.accounts import actions, lockout
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.refusal import Refusal
from conformity.trail import clock, selectors, steps

logger = logging.getLogger(__name__)
BETWEEN_MAILS = dt.timedelta(minutes=5)


def set_password(user: User, password: str) -> None:
    """It ends the user's other sessions, and any link for a new password."""
    user.set_password(password)
    with steps.step(actions.PASSWORD_SET, by=user) as step:
        user.save(update_fields=["password"])
        lockout.forget_failures(user)
        step.mention(user)


def make_link(user: User, *, by: User | None) -> str:
    """The path at which the user can choose a password, once and within a day. ``by`` is None for mail or console."""
    if by is not None:
        require(by, Can.ADMINISTER)
    if not user.has_access:
        raise Refusal(_("The access of %(user)s has ended. An administrator must renew it first.") % {"user": user})
    steps.note(actions.PASSWORD_LINK_MADE, user, by=by)
    return reverse("accounts:new-password", args=[user.pk, tokens.make_token(user)])


def holder_of_link(pk: int, token: str) -> User:
    user = User.objects.filter(pk=pk).first()
    if user is None or not user.has_access or not tokens.check_token(user, token):
        raise Refusal(_("This link was already used or is too old. Ask the administrator for a new one."))
    return user


def mail_links(email: str, absolute: Callable[[str], str]) -> None:
    """Whether the address is known, and whether the mail left, is not told to the stranger who asks."""
    for user in User.objects.filter(email__iexact=email):
        recent = selectors.history([user]).filter(action=actions.PASSWORD_LINK_MADE, at__gt=clock.now() - BETWEEN_MAILS)
        if not user.has_access or recent.exists():
            continue
        with translation.override(user.language or translation.get_language()):
            subject = _("A new password for LabCompliance")
            text = _(
                "Open this link within a day to choose a password for %(username)s. If you did not ask, ignore it."
            )
        body = f"{text % {'username': user.username}}\n\n{absolute(make_link(user, by=None))}\n"
        try:
            send_mail(subject, body, settings.DEFAULT_FROM_EMAIL, [user.email])
        except OSError:
            logger.exception("The link for a new password could not be mailed. Check EMAIL_URL.")


def secret_hash(secret: str) -> str:
    """What is kept of a token or of a client's link. These are 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).hexdigest()
