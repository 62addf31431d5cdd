"""Who is acting, and through what. Requests, jobs and commands set it; the trail reads it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from django.db import models
from django.http import HttpRequest, HttpResponse
from django.utils.translation import pgettext_lazy


class Channel(models.TextChoices):
    PAGE = "page", pgettext_lazy("channel", "page")
    API = "api", pgettext_lazy("channel", "API")
    COMMAND = "command", pgettext_lazy("channel", "command")
    JOB = "job", pgettext_lazy("channel", "background job")


class Acting(NamedTuple):
    channel: str
    user: Any


current: ContextVar[Acting] = ContextVar("acting", default=Acting(Channel.COMMAND, None))  # noqa: B039


@contextmanager
def acting(channel: str, user: Any = None) -> Iterator[None]:
    token = current.set(Acting(channel, user))
    try:
        yield
    finally:
        current.reset(token)


class TrailMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with acting(Channel.API if request.path.startswith("/api/") else Channel.PAGE, request.user):
            return self.get_response(request)
