from conformity.audits.models.archive import Disposal, Validation
from conformity.audits.models.checks import Backup, EvidencePack, Verification
from conformity.audits.models.reconsidering import Reconsideration, ReconsiderationSignOff
from conformity.audits.models.reviews import Finding, FindingAnswer, Pick, RecordReview

__all__ = [
    "Backup",
    "Disposal",
    "EvidencePack",
    "Finding",
    "FindingAnswer",
    "Pick",
    "Reconsideration",
    "ReconsiderationSignOff",
    "RecordReview",
    "Validation",
    "Verification",
]
