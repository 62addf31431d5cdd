from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from conformity.accounts.permissions import public
from conformity.language import LANGUAGES
from conformity.pages.requests import local_address
from conformity.trail.schema import is_migrated

YEAR = 365 * 24 * 3600


@public
@never_cache
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        state = "ok" if is_migrated() else "not migrated"
    except Error:
        state = "no database"
    return HttpResponse(state, status=200 if state == "ok" else 503, content_type="text/plain")


@public
@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    """Remembered with the user, and in the browser for the pages before signing in."""
    language = request.POST.get("language")
    response = HttpResponseRedirect(local_address(request.POST.get("next")))
    if language in LANGUAGES:
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME, language, YEAR, secure=request.is_secure(), httponly=True, samesite="Lax"
        )
        if request.user.is_authenticated:
            request.user.language = language
            request.user.save(update_fields=["language"])
    return response
