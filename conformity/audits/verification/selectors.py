from conformity.audits.models import Verification
from conformity.trail.faults import Fault, FaultType


def last_verification() -> Verification | None:
    return Verification.objects.first()


def listed_in(verification: Verification) -> tuple[list[Fault], list[Fault]]:
    """The first of its faults, and of its disagreements."""
    listed = [Fault(fields.pop("harm"), **fields) for fields in map(dict, verification.listed)]
    disagreements = [each for each in listed if each.type == FaultType.DISAGREEMENT]
    return [each for each in listed if each.type != FaultType.DISAGREEMENT], disagreements
