from django import template

from conformity import statements

register = template.Library()


@register.filter
def chance(share: float | None) -> str:
    return "–" if share is None else statements.format_percent(share)


@register.filter
def share_of(part: int, whole: int) -> str:
    return statements.format_number(f"{100 * part / whole:.1f}\N{NO-BREAK SPACE}%") if whole else "–"


register.filter("day", statements.format_date)
register.filter("verdict_label", statements.verdict_label)
