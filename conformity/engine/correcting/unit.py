"""Into the limit's unit."""

from conformity.engine.codes import Reason
from conformity.engine.measurements import Measurement
from conformity.engine.readings import Obstacle, Reading, Target
from conformity.engine.units import unit_conversion

PLACE = 10


def correct(reading: Reading, measurement: Measurement, target: Target) -> Reading | Obstacle:
    if measurement.unit == target.unit:
        return reading
    step = unit_conversion(measurement.unit, target.unit)
    if step is None:
        return Obstacle(Reason.UNIT_MISMATCH)
    return reading.converted(step) if step.numerator != step.denominator or step.offset else reading
