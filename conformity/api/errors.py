"""Every failure under /api/ has one shape: a code for programs, a message for people, and the problems by place."""

from collections.abc import Callable, Iterator, Sequence

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from conformity.documents import Json
from conformity.pages.middleware import API
from conformity.refusal import NotAllowed, Refusal
from conformity.samples.services import Conflict

_FAILURES = {
    400: ("refused", gettext_noop("The request could not be read. Check its address and headers.")),
    401: ("unauthenticated", gettext_noop("Send the header `Authorization: Bearer` with a token from your account.")),
    403: ("forbidden", gettext_noop("Your roles do not allow this, or the record can no longer be changed.")),
    404: ("not-found", gettext_noop("There is nothing at this address. Check it for mistakes.")),
    405: ("method-not-allowed", gettext_noop("This address takes only the methods in the `Allow` header.")),
    409: ("conflict", ""),
    413: ("too-large", ""),
    415: ("unsupported-media-type", gettext_noop("Send the body as JSON, with `Content-Type: application/json`.")),
    429: ("throttled", gettext_noop("Too many calls. Wait for the seconds in the `Retry-After` header.")),
    500: ("server-error", gettext_noop("The server failed. Try again, and tell the administrator if it lasts.")),
}


class ProblemSerializer(serializers.Serializer[Json]):
    at = serializers.CharField(help_text="A JSON Pointer into the body, or a slash and a query parameter's name.")
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer[Json]):
    code = serializers.ChoiceField([code for code, _message in _FAILURES.values()])
    message = serializers.CharField(help_text="In the language of `Accept-Language`.")
    problems = ProblemSerializer(many=True)


class TooLarge(Refusal):
    pass


class Problems(Refusal):
    """Refusals of parts of a request, each with its JSON Pointer."""

    def __init__(self, found: Sequence[tuple[str, Refusal]]) -> None:
        self.found = found
        super().__init__(_("Nothing was saved. Mend each of the problems listed, and send the request again."))


def answer(exception: Exception, context: Json) -> Response | None:
    """Anything unforeseen is left to Django, which logs it."""
    if isinstance(exception, exceptions.ValidationError):
        exception = Problems(list(_located(exception.detail, "")))
    if isinstance(exception, Refusal):
        status, found = _status(exception), getattr(exception, "found", ())
        return Response(_error(status, str(exception), found), status)
    if isinstance(exception, Http404):
        return Response(_error(404), 404)
    if not isinstance(exception, exceptions.APIException):
        return None
    message = str(exception.detail) if isinstance(exception, exceptions.AuthenticationFailed) else ""
    response = Response(_error(exception.status_code, message), exception.status_code)
    if challenge := getattr(exception, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    if isinstance(exception, exceptions.Throttled):
        response["Retry-After"] = str(getattr(exception, "wait", None) or 1)
    return response


def _status(refusal: Refusal) -> int:
    if isinstance(refusal, Problems):
        statuses = {_status(each) for _place, each in refusal.found}
        return statuses.pop() if len(statuses) == 1 else 400
    kinds = {NotAllowed: 403, Conflict: 409, TooLarge: 413}
    return next((status for kind, status in kinds.items() if isinstance(refusal, kind)), 400)


def _located(detail: object, place: str) -> Iterator[tuple[str, Refusal]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _located(inner, f"{place}/{str(key).replace('~', '~0').replace('/', '~1')}")
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _located(inner, place if isinstance(inner, str) else f"{place}/{index}")
    else:
        yield place, Refusal(detail)


def _error(status: int, message: str = "", found: Sequence[tuple[str, Refusal]] = ()) -> Json:
    code, usual = _FAILURES.get(status) or _FAILURES[500 if status >= 500 else 400]
    problems = [{"at": place, "message": str(refusal)} for place, refusal in found]
    return {"code": code, "message": message or _(usual), "problems": problems}


class JsonErrorsMiddleware:
    """Gives the same shape to failures that never reach a view of the API, or escape from one."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if not request.path.startswith(API):
            return response
        if response.status_code == 301:
            # After a 301 most clients repeat a POST as a GET, and would take the list they get for success.
            response.status_code = 308
        elif response.status_code >= 400 and response.get("Content-Type") != "application/json":
            response.content = JsonResponse(_error(response.status_code)).content
            response["Content-Type"], response["Content-Length"] = "application/json", len(response.content)
        return response
