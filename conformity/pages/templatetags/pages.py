from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from conformity.accounts import permissions
from conformity.pages.paging import Page

register = template.Library()


@register.simple_tag
def verdict(code: str) -> SafeString:
    """A verdict as a word, a shape and a colour."""
    return format_html('<span class="verdict {}">{}</span>', code, code) if code else SafeString()


@register.filter
def number(value: Any) -> str:
    text = "" if value is None else str(value)
    return text if get_language() == "en" else text.replace(".", ",")


@register.filter
def may(user: Any, permission: str) -> bool:
    return permissions.may(user, permissions.Can(permission))


@register.inclusion_tag("pages/pager.html", takes_context=True)
def pager(context: template.Context, page: Page) -> dict[str, Any]:
    return {"page": page, "query": context["request"].GET}
