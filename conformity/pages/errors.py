"""Answers to requests that cannot be served: a page for a person, a sentence for a page's script."""

import errno
import sys
from collections.abc import Sequence

from django.core.exceptions import DisallowedHost
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults

from conformity.refusal import NotAllowed, Refusal

#: SQLite reports an exhausted quota as a failed write.
_SQLITE_NO_ROOM = ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE")
_POSTGRESQL_NO_ROOM = "53100"


def is_from_script(request: HttpRequest) -> bool:
    headers = request.headers
    is_fetch = headers.get("Sec-Fetch-Dest") == "empty" and headers.get("Sec-Fetch-Mode") != "navigate"
    return is_fetch or "HX-Request" in headers or "X-CSRFToken" in headers or "X-Requested-With" in headers


def problem(request: HttpRequest, status: int, title: str, reasons: Sequence[str]) -> HttpResponse:
    if is_from_script(request):
        return _sentence(status, reasons)
    frame = "base.html" if hasattr(request, "laboratory") and request.user.is_authenticated else "public.html"
    return render(request, "pages/problem.html", {"frame": frame, "title": title, "reasons": reasons}, status=status)


def refused(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    if isinstance(refusal, NotAllowed):
        return problem(request, 403, _("You may not do this"), refusal.reasons_on_a_page)
    return problem(request, 400, _("This could not be done"), refusal.reasons_on_a_page)


def forbidden(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return refused(request, NotAllowed(_("Your roles do not allow this, or the record can no longer be changed.")))


def bad_request(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        advice = _(
            "The server is not set up for this address. Ask the administrator to add it to `LABCOMPLIANCE_HOSTS`."
        )
    else:
        advice = _("The form is too large or arrived damaged. Nothing was saved. Go back and send less at a time.")
    return refused(request, Refusal(advice))


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return problem(request, 404, _("Page not found"), [_("There is nothing at this address. Check it for mistakes.")])


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = _("Nothing was saved. Go back, reload the page and send it again. The browser must accept cookies.")
    return problem(request, 403, _("The form has expired"), [advice])


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the exception. Nothing here may ask the database."""
    if not (outage := outage_in_words(sys.exception())):
        return defaults.server_error(request)
    reasons = [outage, _("A step is saved whole or not at all. Reload this page to send yours again.")]
    if is_from_script(request):
        return _sentence(503, [outage])
    context = {"frame": "public.html", "title": _("This could not be done"), "reasons": reasons}
    return HttpResponse(render_to_string("pages/problem.html", context), status=503)


def _sentence(status: int, reasons: Sequence[str]) -> HttpResponse:
    return HttpResponse(" ".join(reasons), status=status, content_type="text/plain; charset=utf-8")


def outage_in_words(error: BaseException | None) -> str:
    """A failure of the disk or the database, for whoever was working when it struck. Empty for any other error."""
    cause = error and error.__cause__
    if (
        getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        or getattr(cause, "sqlite_errorname", "") in _SQLITE_NO_ROOM
        or getattr(cause, "sqlstate", "") == _POSTGRESQL_NO_ROOM
    ):
        return _("The server's disk is full or failing. Ask the administrator to free some space, then try again.")
    if isinstance(error, OperationalError | InterfaceError):
        return _("The database did not answer. Try again, and tell the administrator if it happens again.")
    return ""
