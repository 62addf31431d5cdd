from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.documents import Json
from conformity.jobs.kinds import kind
from conformity.jobs.models import Job
from conformity.jobs.runs import Run
from conformity.jobs.services import start
from conformity.refusal import Refusal
from conformity.samples.models import Sample
from conformity.samples.services.lookups import Samples
from conformity.samples.services.registration import CHUNK, evaluate_samples
from conformity.trail import steps


@kind("samples.evaluate", gettext_lazy("Evaluation of samples"), link=lambda job: reverse("samples:list"))
def evaluate(run: Run) -> Json:
    ids = run.arguments["ids"]
    done, changed = run.cursor or (0, 0)
    while part := ids[done : done + CHUNK]:
        with run.chunk(done=done + len(part), total=len(ids)):
            changed += len(evaluate_samples(Sample.objects.filter(pk__in=part).order_by("pk"), by=run.owner))
            done += len(part)
            run.cursor = [done, changed]
        steps.give_way()
    summary = _("Samples evaluated: %(done)s. With a changed evaluation: %(changed)s.")
    return {"summary": summary % {"done": done, "changed": changed}, "samples": done, "changed": changed}


def start_evaluation(samples: Samples, *, by: User) -> Job:
    require(by, Can.EVALUATE_SAMPLES)
    if not (ids := sorted(sample.pk for sample in samples)):
        raise Refusal(_("Select at least one sample."))
    return start(evaluate, by=by, ids=ids)
