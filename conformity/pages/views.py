from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from conformity.accounts.permissions import public
from conformity.language import LANGUAGES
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
def choose_language(request: Any) -> HttpResponse:
    """Remembered with the user, and in the browser for the pages before signing in."""
    back, language = request.POST.get("next", ""), request.POST.get("language")
    response = HttpResponseRedirect(back if url_has_allowed_host_and_scheme(back, None) else "/")
    if language in LANGUAGES:
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME, language, YEAR, secure=request.is_secure(), httponly=True, samesite="Lax"
        )
        if request.is_admitted:
            request.user.language = language
            request.user.save(update_fields=["language"])
    return response
