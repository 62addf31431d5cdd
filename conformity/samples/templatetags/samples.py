"""The words of ``statements`` for this app's templates."""

from django import template

from conformity import statements
from conformity.library import phrase
from conformity.samples.lines import as_measured

register = template.Library()

for function in (
    as_measured,
    phrase,
    statements.case_label,
    statements.flag_label,
    statements.format_limit,
    statements.format_percent,
    statements.reason_label,
    statements.reason_remedy,
    statements.risk_sentence,
    statements.rule_name,
):
    register.filter(function.__name__, function)


@register.filter
def cell(cells: dict[str, str], name: str) -> str:
    return cells[name]
