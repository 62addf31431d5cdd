import datetime as dt

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from conformity.audits.evidence.checking import check_pack
from conformity.audits.evidence.scope import Scope
from conformity.audits.evidence.writing import write_pack_for_download
from conformity.audits.verification.services import verify
from conformity.documents import Json
from conformity.jobs.kinds import kind
from conformity.jobs.runs import Run


@kind(
    "audits.verify",
    gettext_lazy("Verification of the records"),
    link=lambda job: reverse("audits:verification"),
    every=dt.timedelta(days=1),
)
def verify_records(run: Run) -> Json:
    verification, _findings = verify(by=run.owner, checkpoint=run.arguments.get("checkpoint", ""))
    return {"summary": _summary(verification.fault_count)}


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
