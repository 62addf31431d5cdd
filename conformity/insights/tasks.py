from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from conformity.batching import batches
from conformity.contracts.models import Agreement
from conformity.documents import Json
from conformity.insights.what_if.study import Study
from conformity.jobs.kinds import kind
from conformity.jobs.runs import Run
from conformity.samples.models import Sample, State

CHUNK = 200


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
