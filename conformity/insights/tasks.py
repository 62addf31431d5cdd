"""A what-if study: started from its page, carried out as a job, and attached to a draft agreement."""

import datetime as dt

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.batching import batches
from conformity.contracts.models import Agreement
from conformity.contracts.services import attach_risk_analysis
from conformity.documents import Json
from conformity.insights.what_if.findings import Findings
from conformity.insights.what_if.study import Study, scope_of
from conformity.jobs.execution import run_until_done
from conformity.jobs.kinds import kind
from conformity.jobs.models import Job
from conformity.jobs.runs import Run
from conformity.jobs.services import start
from conformity.refusal import Refusal
from conformity.samples.models import Sample, State

CHUNK = 200
#: So few samples are done sooner than a progress bar could be read.
MOST_AT_ONCE = 50


@kind("insights.what-if", gettext_lazy("What if"), link=lambda job: reverse("insights:study", args=[job.pk]))
def what_if(run: Run) -> Json:
    """It writes nothing, so after an interruption it simply starts again."""
    agreement = Agreement.objects.get(pk=run.arguments["agreement"])
    study = Study(agreement)
    ids = list(past_samples(agreement, run.arguments["since"], run.arguments["until"]).values_list("pk", flat=True))
    for number, batch in enumerate(batches(ids, CHUNK)):
        run.progress(number * CHUNK, len(ids))
        study.add(list(Sample.objects.filter(pk__in=batch).select_related("revision__point")))
    run.progress(len(ids), len(ids))
    outcome = study.outcome(run.arguments["family"])
    return {"summary": _("Samples judged under each rule: %(samples)s.") % outcome, "study": outcome}


def past_samples(agreement: Agreement, since: str, until: str) -> QuerySet[Sample]:
    samples = Sample.objects.filter(order__client=agreement.client_id).exclude(state=State.REJECTED)
    period = {"revision__sampled_on__gte": since, "revision__sampled_on__lte": until}
    return samples.filter(**{lookup: day for lookup, day in period.items() if day}).order_by("pk")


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
    job = start(what_if, by=by, title=title, agreement=agreement.pk, since=first, until=last, family=family)
    return job if past_samples(agreement, first, last)[MOST_AT_ONCE:].exists() else run_until_done(job)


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
