"""To the reference oxygen content of a waste gas: y × (21 − reference) / (21 − measured)."""

from conformity.engine.codes import ConversionKind, Flag, Reason
from conformity.engine.judgements import Conversion
from conformity.engine.limits import OXYGEN_IN_AIR, check_oxygen
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import plain, subtract
from conformity.engine.readings import Obstacle, Reading, Target

PLACE = 30


def correct(reading: Reading, measurement: Measurement, target: Target) -> Reading | Obstacle:
    stated = target.limit.reference_oxygen
    reference = measurement.reference_oxygen if stated is None else stated
    if reference is None:
        return reading
    oxygen = measurement.oxygen
    if measurement.oxygen_corrected:
        oxygen = reference if measurement.reference_oxygen is None else measurement.reference_oxygen
    if oxygen is None:
        return Obstacle(Reason.UNIT_MISMATCH, (Flag.OXYGEN_MISSING,))
    if oxygen == reference:
        return reading
    top, bottom = (subtract(OXYGEN_IN_AIR, check_oxygen(each)) for each in (reference, oxygen))
    return reading.converted(Conversion(ConversionKind.OXYGEN, plain(oxygen), plain(reference), top, bottom))
