from django import template

from conformity import statements
from conformity.insights.home.checklist import checklist, next_line
from conformity.pages.requests import Request

register = template.Library()


@register.inclusion_tag("insights/next_step.html")
def next_step(request: Request) -> dict[str, object]:
    """Until the first report, each step that is done points to the next, unless that is on this very page."""
    line = next_line(checklist(request.laboratory), request.user)
    return {"line": line if line and line.url.partition("?")[0] != request.path else None}


@register.filter
def chance(share: float | None) -> str:
    return "–" if share is None else statements.format_percent(share)


@register.filter
def share_of(part: int, whole: int) -> str:
    return statements.format_number(f"{100 * part / whole:.1f}\N{NO-BREAK SPACE}%") if whole else "–"


register.filter("day", statements.format_date)
register.filter("verdict_label", statements.verdict_label)
