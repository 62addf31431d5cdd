"""Making, recognising and revoking tokens."""

import datetime as dt
import secrets

from django.utils.translation import gettext as _

from conformity.accounts.authenticators import has_authenticator
from conformity.accounts.lockout import require_unlocked
from conformity.accounts.models import Laboratory, User
from conformity.accounts.passwords import secret_hash
from conformity.accounts.permissions import Can, require
from conformity.api import actions
from conformity.api.models import Token
from conformity.pages.validation import validate
from conformity.refusal import Refusal
from conformity.trail import clock, steps

# Noting every call would make each one a write to the database.
BETWEEN_NOTES = dt.timedelta(minutes=5)


def make_token(name: str, *, by: User) -> str:
    """The secret, which cannot be had again. The caller has checked the password, and the code of any app."""
    require(by, Can.READ_RECORDS)
    require_admissible(by)
    secret = f"lc_{secrets.token_urlsafe(32)}"
    with steps.step(actions.TOKEN_MADE, by=by) as step:
        token = Token(user=by, name=name.strip(), secret_hash=secret_hash(secret), made_with_code=has_authenticator(by))
        validate(token)
        token.save()
        step.mention(by)
    return secret


def revoke_token(token: Token, *, by: User) -> None:
    require(by, Can.SIGN_IN if token.user_id == by.pk else Can.ADMINISTER)
    with steps.step(actions.TOKEN_REVOKED, by=by) as step:
        if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=clock.now()):
            step.mention(token.user)


def accept_token(secret: str) -> Token:
    token = Token.objects.select_related("user").filter(secret_hash=secret_hash(secret), revoked_at=None).first()
    if token is None or not token.user.has_access:
        raise Refusal(_("The token is wrong or revoked, or its user's access has ended. Make a new one."))
    require_admissible(token.user)
    if not token.made_with_code and Laboratory.get().requires_totp:
        raise Refusal(_("This token was made without the code that the laboratory now requires. Make a new one."))
    if token.last_used_at is None or clock.now() - token.last_used_at > BETWEEN_NOTES:
        Token.objects.filter(pk=token.pk).update(last_used_at=clock.now())
    return token


def require_admissible(user: User) -> None:
    """Whoever could not sign in at this moment cannot use the API either."""
    require_unlocked(user.username)
    if Laboratory.get().requires_totp and not has_authenticator(user):
        raise Refusal(_("The laboratory requires an authenticator app. Set it up on your account's page first."))
