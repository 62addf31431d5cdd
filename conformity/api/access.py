"""Who is calling, whether they may, and how often."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions, permissions, throttling
from rest_framework.request import Request

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.api.models import Token
from conformity.api.services import accept_token, require_admissible
from conformity.refusal import NotAllowed, Refusal


class TokenAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        if not (header := request.headers.get("Authorization", "")):
            return None
        scheme, _space, secret = header.partition(" ")
        if scheme.lower() not in {"bearer", "token"}:
            raise exceptions.NotAuthenticated
        with _as_failure():
            token = accept_token(secret.strip())
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class SessionAuthentication(authentication.SessionAuthentication):
    """Lets a signed-in person try the API on its docs page."""

    def authenticate(self, request: Request) -> tuple[User, None] | None:
        try:
            found = super().authenticate(request)
        except exceptions.PermissionDenied:
            raise NotAllowed(_("A browser's session must send the `X-CSRFToken` header too. Or use a token.")) from None
        if found:
            with _as_failure():
                require_admissible(found[0])
        return found


@contextmanager
def _as_failure() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise exceptions.AuthenticationFailed(str(refusal)) from None


class RolePermission(permissions.BasePermission):
    """Every call needs the right to read. One that writes needs what the view's ``writes`` names for it, too."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if not request.user.is_authenticated:
            return False
        require(request.user, Can.READ_RECORDS)
        if request.method not in permissions.SAFE_METHODS and view.action:
            require(request.user, view.writes[view.action])
        return True


class Throttle(throttling.UserRateThrottle):
    def get_rate(self) -> str:
        return f"{settings.API_CALLS_A_MINUTE}/minute"
