"""One check of the whole laboratory. It writes nothing."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef

from conformity.audits.models import Backup, EvidencePack, Verification
from conformity.audits.verification.verdicts import VerdictCheck
from conformity.samples.models import Evaluation
from conformity.trail.faults import Fault, Harm
from conformity.trail.models import Entry
from conformity.trail.naming import named
from conformity.trail.reading import consistent_view, salvaged
from conformity.trail.snapshots import record_models
from conformity.trail.verification import ENTRY, trail_faults


@dataclass(frozen=True)
class Findings:
    checkpoint: str
    entries: int
    records: int
    verdicts: int
    faults: list[Fault]
    #: Intact records on which the present engine disagrees. They are no fault of the records.
    disagreements: list[Fault]


def check_database(checkpoint: str = "") -> Findings:
    with consistent_view():
        faults = list(trail_faults(checkpoint))
        if lost := [each for each in _lost_checkpoints() if not (checkpoint and each.startswith(checkpoint))]:
            faults.append(Fault(Harm.CHECKPOINT, ENTRY, name=lost[0]))
        replayed = list(named(VerdictCheck({(each.kind, each.record_id) for each in faults}).faults()))
        hashes = Entry.objects.order_by("-number").values_list("hash", flat=True)
        return Findings(
            checkpoint=salvaged(lambda _ids: [str(hashes.first() or "")[:64]], [0], lambda _id: "")[0],
            entries=Entry.objects.count(),
            records=sum(model._base_manager.count() for model in record_models()),
            verdicts=Evaluation.objects.count(),
            faults=faults + [each for each in replayed if each.harm != Harm.DISAGREEMENT],
            disagreements=[each for each in replayed if each.harm == Harm.DISAGREEMENT],
        )


def _lost_checkpoints() -> list[str]:
    """Those of earlier checks, backups and packs. They catch someone who cut the trail and overlooked them."""
    kept = Entry.objects.filter(hash=OuterRef("checkpoint"))
    outcomes = (Verification.objects.filter(fault_count=0), Backup.objects.all(), EvidencePack.objects.all())
    lost = (rows.exclude(checkpoint="").filter(~Exists(kept)).values_list("checkpoint", flat=True) for rows in outcomes)
    return [str(checkpoint) for each in lost for checkpoint in each]
