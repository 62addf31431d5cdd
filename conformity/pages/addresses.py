from django.conf import settings
from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme


def absolute(request: HttpRequest, path: str) -> str:
    return f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)


def local_or_home(path: str | None) -> str:
    """Where to go on to. An address that came with a request must never lead to another site."""
    return path if path and path.startswith("/") and url_has_allowed_host_and_scheme(path, None) else "/"
