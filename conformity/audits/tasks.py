import datetime as dt

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from conformity import engine
from conformity.audits import reconsidering
from conformity.audits.evidence.checking import check_pack
from conformity.audits.evidence.scope import Scope
from conformity.audits.evidence.writing import write_pack_for_download
from conformity.audits.verification.services import verify
from conformity.audits.verification.verdicts import SAMPLES_AT_ONCE
from conformity.batching import batches
from conformity.documents import Json
from conformity.jobs.kinds import kind
from conformity.jobs.runs import Run
from conformity.samples.models import Evaluation
from conformity.trail.reading import read_around_damage


@kind(
    "audits.verify",
    gettext_lazy("Verification of the records"),
    link=lambda job: reverse("audits:verification"),
    every=dt.timedelta(days=1),
)
def verify_records(run: Run) -> Json:
    verification, _findings = verify(by=run.owner, checkpoint=run.arguments.get("checkpoint", ""))
    return {"summary": _summary(verification.fault_count)}


@kind(
    "audits.reconsider",
    gettext_lazy("Search for statements to reconsider"),
    link=lambda job: reverse("audits:reconsiderations"),
    once_for=engine.engine_version,
)
def find_statements(run: Run) -> None:
    older = Evaluation.objects.filter(sample__gt=run.cursor or 0).exclude(engine_version=engine.engine_version())
    ids = list(older.order_by("sample_id").values_list("sample_id", flat=True).distinct())
    total = run.done + len(ids)
    for part in batches(ids, SAMPLES_AT_ONCE):
        # A sample that cannot be read must not hold up the others. The daily verification names it.
        found = read_around_damage(reconsidering.search, part, lambda _pk: None)
        with run.chunk(done=run.done + len(part), total=total, cursor=part[-1]):
            reconsidering.record([each for each in found if each])


@kind("audits.evidence", gettext_lazy("Evidence pack"), link=lambda job: reverse("audits:evidence"))
def write_evidence(run: Run) -> Json:
    days = [dt.date.fromisoformat(day) if day else None for day in run.arguments["days"]]
    pack = write_pack_for_download(Scope(run.arguments["numbers"], run.arguments["client"], *days), by=run.owner)
    faults = check_pack(pack.path).faults
    return {"summary": "\n".join([_summary(len(faults)), *faults[:20]]), "faults": len(faults)}


def _summary(faults: int) -> str:
    if faults:
        return _("The check failed. Faults found: %(count)s.") % {"count": faults}
    return _("The check passed: the records are intact.")
