from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import permissions_of
from conformity.language import LANGUAGES
from conformity.pages.navigation import navigation


def frame(request: HttpRequest) -> dict[str, object]:
    """What the frame shows. It is lazy, so that a fragment of a page pays for none of it."""
    return {
        "laboratory": getattr(request, "laboratory", None) or SimpleLazyObject(Laboratory.get),
        "can": SimpleLazyObject(lambda: dict.fromkeys(permissions_of(request.user), True)),
        "navigation": lambda: navigation(request),
        "frame_languages": LANGUAGES,
    }
