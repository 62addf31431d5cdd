from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.jobs.kinds import kind
from conformity.jobs.models import Job
from conformity.jobs.runs import Run
from conformity.jobs.services import start
from conformity.refusal import Refusal
from conformity.samples.models import Sample
from conformity.samples.services.registration import CHUNK, Samples, plan_evaluation


@kind("samples.evaluate", gettext_lazy("Evaluation of samples"), link=lambda job: reverse("samples:list"))
def evaluate(run: Run) -> dict[str, Any]:
    assert run.owner is not None
    ids = run.arguments["ids"]
    done, changed = run.cursor or (0, 0)
    while part := ids[done : done + CHUNK]:
        plan = plan_evaluation(Sample.objects.filter(pk__in=part).order_by("pk"), by=run.owner)
        done, changed = done + len(part), changed + len(plan.outcome)
        with run.chunk(done=done, total=len(ids), cursor=[done, changed]):
            plan.commit()
    summary = _("Samples evaluated: %(done)s. With a changed evaluation: %(changed)s.")
    return {"summary": summary % {"done": done, "changed": changed}, "samples": done, "changed": changed}


def start_evaluation(samples: Samples, *, by: User) -> Job:
    require(by, Can.EVALUATE_SAMPLES)
    if not (ids := sorted(sample.pk for sample in samples)):
        raise Refusal(_("Select at least one sample."))
    return start(evaluate, by=by, ids=ids)
