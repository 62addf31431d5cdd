"""What is known of a request once it has passed the gate, and the ids and addresses that come with it."""

from django.conf import settings
from django.http import HttpRequest, QueryDict
from django.utils.http import url_has_allowed_host_and_scheme
from django_htmx.middleware import HtmxDetails

from conformity.accounts.models import Laboratory, User


class Request(HttpRequest):
    """The type of the request in a view marked with ``needs``, and in a workflow step. It is never instantiated."""

    user: User
    laboratory: Laboratory
    htmx: HtmxDetails


def user_of(request: HttpRequest) -> User:
    """For a method such as ``save_model``, whose signature is Django's and so cannot ask for a ``Request``."""
    assert request.user.is_authenticated, "The gate admits nobody else."
    return request.user


def absolute(request: HttpRequest, path: str) -> str:
    return f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)


def local_address(path: str | None, otherwise: str = "/") -> str:
    """Where to go on to. An address that came with a request must never lead to another site."""
    return path if path and path.startswith("/") and url_has_allowed_host_and_scheme(path, None) else otherwise


def is_id(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 19


def ids_in(query: QueryDict, name: str) -> list[int]:
    """What cannot be an id is passed over."""
    return [int(text) for text in query.getlist(name) if is_id(text)]
