"""One check of the whole laboratory. It writes nothing."""

from dataclasses import dataclass

from django.db.models import Exists, OuterRef

from conformity.audits.models import Backup, EvidencePack, Verification
from conformity.audits.verification.verdicts import VerdictCheck
from conformity.samples.models import Evaluation, Sample
from conformity.trail.faults import Fault, FaultType
from conformity.trail.models import Entry
from conformity.trail.naming import named
from conformity.trail.reading import consistent_view, read_around_damage
from conformity.trail.snapshots import record_models
from conformity.trail.verification import ENTRY, trail_faults


@dataclass(frozen=True)
class Findings:
    checkpoint: str
    entries: int
    records: int
    verdicts: int
    faults: list[Fault]
    #: An older engine's verdicts that a correction would change. They are no fault.
    disagreements: list[Fault]


def check_database(checkpoint: str = "") -> Findings:
    with consistent_view():
        faults = list(trail_faults(checkpoint))
        if lost := [each for each in _lost_checkpoints() if not (checkpoint and each.startswith(checkpoint))]:
            faults.append(Fault(FaultType.CHECKPOINT, ENTRY, name=lost[0]))
        check = VerdictCheck({(each.kind, each.record_id) for each in faults})
        replayed = list(named(check.faults(Sample.objects.order_by("pk").values_list("pk", flat=True))))
        hashes = Entry.objects.order_by("-number").values_list("hash", flat=True)
        return Findings(
            checkpoint=read_around_damage(lambda _ids: [str(hashes.first() or "")[:64]], [0], lambda _id: "")[0],
            entries=Entry.objects.count(),
            records=sum(model._base_manager.count() for model in record_models()),
            verdicts=Evaluation.objects.count(),
            faults=faults + [each for each in replayed if each.type != FaultType.DISAGREEMENT],
            disagreements=[each for each in replayed if each.type == FaultType.DISAGREEMENT],
        )


def _lost_checkpoints() -> list[str]:
    """Those of earlier checks, backups and packs. They catch someone who cut the trail and overlooked them."""
    kept = Entry.objects.filter(hash=OuterRef("checkpoint"))
    outcomes = (Verification.objects.filter(fault_count=0), Backup.objects.all(), EvidencePack.objects.all())
    lost = (rows.exclude(checkpoint="").filter(~Exists(kept)).values_list("checkpoint", flat=True) for rows in outcomes)
    return [str(checkpoint) for each in lost for checkpoint in each]
