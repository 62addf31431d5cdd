"""Signing in and out. A session is opened only once every factor has been shown."""

import time

from django.conf import settings
from django.contrib import auth
from django.contrib.auth.signals import user_logged_in, user_login_failed
from django.dispatch import receiver
from django.http import HttpRequest
from django.utils.translation import gettext as _

from conformity.accounts import actions, authenticators, lockout
from conformity.accounts.models import Laboratory, User
from conformity.refusal import Refusal
from conformity.trail import steps

WAITING, LAST_SEEN = "waiting_for_code", "last_seen"
SECONDS_FOR_CODE = 15 * 60
# Noting every request would make each page a write to the database.
SECONDS_BETWEEN_NOTES = 30


def check_password(request: HttpRequest, username: str, password: str) -> User | None:
    """The user whose password this is, or else None. A failure counts towards the lockout."""
    lockout.require_unlocked(username)
    user = auth.authenticate(lockout.blank_request(), username=username, password=password)
    if user is None:
        lockout.note_failure(request, username)
    return user


def confirm_password(request: HttpRequest, user: User, password: str) -> None:
    """Check the password of someone who signs. Call it before the step, whose rollback would forget a failure."""
    if check_password(request, user.username, password) is None:
        raise Refusal(_("The password is wrong. Type it again."))
    lockout.forget_failures(user)


def begin(request: HttpRequest, username: str, password: str) -> bool:
    """Whether the password was enough. If not, the user waits for a code."""
    user = check_password(request, username, password)
    if user is None:
        raise Refusal(_("The username or password is wrong, or the account's access has ended."))
    if authenticators.has_authenticator(user) or Laboratory.get().requires_totp:
        request.session.flush()
        request.session[WAITING] = [user.pk, user.get_session_auth_hash(), time.time()]
        return False
    admit(request, user)
    return True


def waiting_user(request: HttpRequest) -> User | None:
    """Who has just given the right password in this browser, and still owes a code."""
    pk, password_mark, since = request.session.get(WAITING, (None, "", 0))
    user = User.objects.filter(pk=pk).first() if time.time() - since < SECONDS_FOR_CODE else None
    return user if user and user.has_access and user.get_session_auth_hash() == password_mark else None


def confirm_code(request: HttpRequest, user: User, code: str) -> None:
    """A wrong code counts towards the lockout."""
    lockout.require_unlocked(user.username)
    if not authenticators.accepts(user, code):
        user_login_failed.send(__name__, credentials={"username": user.username}, request=lockout.blank_request())
        lockout.note_failure(request, user.username)
        raise authenticators.wrong_code()


def admit(request: HttpRequest, user: User) -> None:
    request.session.pop(WAITING, None)
    request.session.clear_expired()
    auth.login(request, user, settings.AUTHENTICATION_BACKENDS[-1])
    lockout.forget_failures(user)
    steps.note(actions.SIGNED_IN, user, by=user, address=request.META.get("REMOTE_ADDR", ""))


def sign_out(request: HttpRequest, action: str = actions.SIGNED_OUT) -> None:
    if request.user.is_authenticated:
        steps.note(action, request.user, by=request.user)
    auth.logout(request)


@receiver(user_logged_in)
def note_activity(request: HttpRequest, **signal: object) -> None:
    request.session[LAST_SEEN] = time.time()


def end_if_idle(request: HttpRequest, laboratory: Laboratory) -> None:
    idle = time.time() - request.session.get(LAST_SEEN, 0)
    if idle > laboratory.idle_minutes * 60:
        sign_out(request, actions.TIMED_OUT)
    elif idle > SECONDS_BETWEEN_NOTES:
        note_activity(request)
