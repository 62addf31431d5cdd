from django import template

from conformity.accounts.permissions import Can, may
from conformity.reports import selectors
from conformity.samples.models import Sample

register = template.Library()


@register.inclusion_tag("reports/of_sample.html", takes_context=True)
def report_notice(context: template.Context, sample: Sample) -> dict[str, object]:
    """Whoever looks at a sample, or is about to change it, learns that its client holds a report on it."""
    if sample.reported_stamp is None:
        return {}
    return {
        "report": selectors.reports_of([sample]).current().first(),
        "is_outdated": selectors.changed_items().filter(sample=sample).exists(),
        "may_amend": may(context["user"], Can.ISSUE_REPORTS) and not (sample.awaits_review or sample.awaits_results),
    }
