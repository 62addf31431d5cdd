import datetime as dt

from django.utils import translation
from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.contracts.models import Agreement
from conformity.contracts.services import attach_risk_analysis
from conformity.insights import tasks
from conformity.insights.what_if.findings import Findings
from conformity.insights.what_if.study import scope_of
from conformity.jobs.execution import run_until_done
from conformity.jobs.models import Job
from conformity.jobs.services import start
from conformity.refusal import Refusal

#: So few samples are done sooner than a progress bar could be read.
MOST_AT_ONCE = 50


def start_study(
    agreement: Agreement,
    *,
    by: User,
    since: dt.date | None = None,
    until: dt.date | None = None,
    family: str = "normal",
) -> Job:
    require(by, Can.READ_RECORDS)
    first, last = (day.isoformat() if day else "" for day in (since, until))
    title = agreement.client.name
    job = start(tasks.what_if, by=by, title=title, agreement=agreement.pk, since=first, until=last, family=family)
    return job if tasks.past_samples(agreement, first, last)[MOST_AT_ONCE:].exists() else run_until_done(job)


def attach_study(job: Job, *, by: User) -> Agreement:
    """As the risk analysis of the draft that it was made for (ISO/IEC 17025, 7.8.6.1)."""
    require(by, Can.KEEP_AGREEMENTS)
    agreement, outcome = Agreement.objects.get(pk=job.arguments["agreement"]), job.result.get("study")
    if not outcome or not outcome["samples"]:
        raise Refusal(_("There is nothing to attach: the comparison is unfinished, or found no results."))
    if outcome["scope"] != scope_of(agreement):
        raise Refusal(_("The agreement's limits or parameters have changed since. Compare the rules again."))
    with translation.override(agreement.language):
        analysis = Findings(outcome).for_client()
    attach_risk_analysis(agreement, analysis, by=by)
    return agreement
