"""What the frame of every page shows. A link in the navigation shows to those whom the view behind it admits."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest
from django.urls import resolve, reverse
from django.utils.functional import SimpleLazyObject
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import Can, permissions_of
from conformity.language import LANGUAGES

#: A label and the name of a URL, or an app's label, which stands for its lists in the admin.
Target = tuple[StrOrPromise, str] | str
TABLE: list[tuple[StrOrPromise, list[Target]]] = [
    ("", [(pgettext_lazy("navigation", "My work"), "insights:home")]),
    (
        pgettext_lazy("navigation", "Testing"),
        [
            (_("Samples"), "samples:list"),
            (_("Register samples"), "samples:register"),
            (_("Imports"), "imports:list"),
            (_("Reports"), "reports:list"),
            (_("Background jobs"), "jobs:list"),
        ],
    ),
    (pgettext_lazy("navigation", "Contracts"), ["clients", "contracts"]),
    (pgettext_lazy("navigation", "Catalog"), ["catalog", "imports"]),
    (
        pgettext_lazy("navigation", "Quality"),
        [
            (_("Auditor's desk"), "audits:desk"),
            (_("Trends"), "insights:trends"),
            (_("Risk explorer"), "insights:explorer"),
            (_("What if"), "insights:what-if"),
            (_("Management review"), "insights:review"),
        ],
    ),
    (
        pgettext_lazy("navigation", "Settings"),
        [
            "accounts",
            (_("Backups"), "audits:backups"),
            (_("Signing certificate"), "reports:certificate"),
            (_("API"), "api:docs"),
        ],
    ),
]


@dataclass
class Link:
    label: StrOrPromise
    url: str
    is_current: bool = False


def navigation(request: HttpRequest) -> list[tuple[StrOrPromise, list[Link]]]:
    held = permissions_of(request.user)
    groups = [(title, list(_links(entries, held))) for title, entries in TABLE]
    above = [link for _title, links in groups for link in links if _leads_to(link.url, request.path)]
    if above:
        max(above, key=lambda link: len(link.url)).is_current = True
    return [(title, links) for title, links in groups if links]


def _leads_to(url: str, path: str) -> bool:
    return path == url or (url != "/" and path.startswith(url))


def _links(entries: list[Target], held: frozenset[Can]) -> Iterator[Link]:
    for entry in entries:
        for label, name in _admin_lists(entry) if isinstance(entry, str) else [entry]:
            url, needed = _address(name, settings.ROOT_URLCONF)
            if needed in held:
                yield Link(label, url)


@cache
def _address(name: str, routes: str) -> tuple[str, Can]:
    """With what its view asks of a user. Neither changes while the server runs."""
    url = reverse(name, routes)
    return url, getattr(resolve(url, routes).func, "needs", None) or Can.SIGN_IN


def _admin_lists(app: str) -> Iterator[tuple[StrOrPromise, str]]:
    for model, model_admin in admin.site._registry.items():
        if model._meta.app_label == app and getattr(model_admin, "in_navigation", False):
            yield str(capfirst(model._meta.verbose_name_plural)), f"admin:{app}_{model._meta.model_name}_changelist"


def frame(request: HttpRequest) -> dict[str, object]:
    """The context processor. It is lazy, so that a fragment of a page pays for none of it."""
    return {
        "laboratory": getattr(request, "laboratory", None) or SimpleLazyObject(Laboratory.get),
        "can": SimpleLazyObject(lambda: dict.fromkeys(permissions_of(request.user), True)),
        "navigation": lambda: navigation(request),
        "frame_languages": LANGUAGES,
    }
