"""What is known of a request once it has passed the gate."""

from django.http import HttpRequest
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
