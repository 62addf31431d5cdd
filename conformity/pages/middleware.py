"""The gate that every page passes: the laboratory's zone, the user's language, and the table of permissions."""

from collections.abc import Callable

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils import timezone, translation
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import require
from conformity.accounts.signing_in import end_if_idle
from conformity.pages import errors
from conformity.pages.requests import Request
from conformity.refusal import Refusal

API = "/api/"


class GateMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: Request) -> HttpResponse:
        if request.path == "/healthz":
            # It must answer even when the laboratory's table cannot be read.
            return self.get_response(request)
        request.laboratory = Laboratory.get()
        timezone.activate(request.laboratory.zone)
        if request.user.is_authenticated:
            end_if_idle(request, request.laboratory)
        if request.user.is_authenticated and request.user.language:
            translation.activate(request.user.language)
            request.LANGUAGE_CODE = request.user.language
        response = self.get_response(request)
        if request.user.is_authenticated and not response.has_header("Cache-Control"):
            # On a shared computer, the Back button must not show records after signing out.
            response["Cache-Control"] = "no-store"
        return response

    def process_view(self, request: HttpRequest, view: object, *arguments: object) -> HttpResponse | None:
        if not hasattr(view, "needs"):
            # The REST API signs in by token, and asks the same table in its own permission class.
            return None if request.path.startswith(API) else errors.forbidden(request)
        if view.needs is None:
            return None
        if not request.user.is_authenticated:
            return _ask_to_sign_in(request)
        try:
            require(request.user, view.needs)
        except Refusal as refusal:
            return errors.refused(request, refusal)
        return None

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return errors.refused(request, exception) if isinstance(exception, Refusal) else None


def _ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    if errors.is_from_script(request):
        return errors.problem(request, 401, "", [_("You are signed out. Sign in again, then repeat the last step.")])
    response = redirect_to_login(request.get_full_path())
    add_never_cache_headers(response)
    return response
