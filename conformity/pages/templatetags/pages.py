from decimal import Decimal

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from conformity import statements
from conformity.accounts import permissions
from conformity.accounts.models import User
from conformity.engine import Judgement
from conformity.pages.paging import Page

register = template.Library()


@register.simple_tag
def verdict(code: str) -> SafeString:
    """A verdict as a word, a shape and a colour."""
    if not code:
        return SafeString()
    return format_html('<span class="verdict {}">{}</span>', code, statements.verdict_label(code))


@register.simple_tag
def picture(judgement: Judgement | None) -> SafeString:
    """The result with its uncertainty bar, over the zones of its rule."""
    return mark_safe(statements.picture(judgement) if judgement else "")


@register.filter
def number(value: Decimal | str | None) -> str:
    return "" if value is None else statements.format_number(value)


@register.filter
def may(user: User, permission: str) -> bool:
    return permissions.may(user, permissions.Can(permission))


@register.inclusion_tag("pages/pager.html", takes_context=True)
def pager(context: template.Context, page: Page[object]) -> dict[str, object]:
    return {"page": page, "query": context["request"].GET}
