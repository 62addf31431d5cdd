"""Counting wrong passwords and codes. django-axes keeps the count; the trail keeps the record."""

import datetime as dt

from axes.handlers.proxy import AxesProxyHandler
from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext as _

from conformity.accounts import actions
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.refusal import Refusal
from conformity.trail import clock, steps
from conformity.trail.models import Entry


def blank_request() -> HttpRequest:
    """django-axes stores the form of a failed attempt, which may hold a new password, so it is given none."""
    return HttpRequest()


def is_locked(username: str) -> bool:
    return bool(AxesProxyHandler.is_locked(blank_request(), {"username": username}))


def require_unlocked(username: str) -> None:
    if is_locked(username):
        raise Refusal(
            _(
                "The account is locked after too many wrong attempts. "
                "Wait %(minutes)s minutes, or ask the administrator to unlock it."
            )
            % {"minutes": settings.AXES_COOLOFF_TIME // dt.timedelta(minutes=1)}
        )


def note_failure(request: HttpRequest, username: str) -> None:
    """Log a failure that has been counted, and refuse if it was one too many."""
    address = request.META.get("REMOTE_ADDR", "")
    if user := User.objects.filter(username=username).first():
        steps.note(actions.SIGN_IN_FAILED, user, username=username, address=address)
        if is_locked(username):
            steps.note(actions.LOCKED, user, username=username)
    elif not _unknown_name_just_noted():
        # What was typed as a name may well be a password, so it is left out.
        steps.note(actions.UNKNOWN_USERNAME, address=address)
    require_unlocked(username)


def _unknown_name_just_noted() -> bool:
    """One entry a minute is enough: a stranger must not be able to flood a trail that can never be trimmed."""
    since = clock.now() - dt.timedelta(minutes=1)
    return Entry.objects.filter(at__gt=since, action=actions.UNKNOWN_USERNAME).exists()


def forget_failures(user: User) -> None:
    AxesProxyHandler.reset_attempts(username=user.username)


def unlock(user: User, *, by: User) -> None:
    require(by, Can.ADMINISTER)
    with steps.step(actions.UNLOCKED, by=by) as step:
        forget_failures(user)
        step.mention(user)
