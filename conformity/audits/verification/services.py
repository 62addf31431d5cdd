from dataclasses import asdict

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.audits.models import Verification
from conformity.audits.verification.database import Findings, check_database
from conformity.documents import Json
from conformity.trail.faults import Fault

MOST_KEPT = 300


def verify(*, by: User | None = None, checkpoint: str = "") -> tuple[Verification, Findings]:
    """Check everything and keep the outcome. The trail is left as it was found."""
    if by is not None:
        require(by, Can.AUDIT)
    findings = check_database(checkpoint)
    return keep(findings, by=by, checkpoint=checkpoint), findings


def keep(findings: Findings, *, by: User | None = None, checkpoint: str = "") -> Verification:
    listed = (
        sorted(findings.faults, key=lambda each: each.is_of_software)[:MOST_KEPT] + findings.disagreements[:MOST_KEPT]
    )
    return Verification.objects.create(
        by=by,
        checkpoint=findings.checkpoint,
        sought=checkpoint,
        entries=findings.entries,
        records=findings.records,
        verdicts=findings.verdicts,
        fault_count=len(findings.faults),
        disagreement_count=len(findings.disagreements),
        listed=[_stored(each) for each in listed],
    )


def _stored(fault: Fault) -> Json:
    fields = asdict(fault)
    return {"harm": fields.pop("type"), **fields}
