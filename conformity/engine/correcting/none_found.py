"""A count of fewer than one in the limit's volume is none at all."""

from conformity.engine.codes import Flag, ValueKind
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import ZERO, multiply
from conformity.engine.readings import Reading, Target, is_counted, is_figure

PLACE = 90


def correct(reading: Reading, measurement: Measurement, target: Target) -> Reading:
    limit = target.limit
    if is_figure(measurement.value) or not is_counted(measurement, limit):
        return reading
    if reading.kind is not ValueKind.BELOW or reading.inclusive or reading.number > reading.scale:
        return reading
    if limit.upper and reading.number > multiply(limit.upper, reading.scale):
        return reading  # a limit of 0.1 per mL speaks of ten millilitres
    flags = (*(each for each in reading.flags if each is not Flag.METHOD_UNCERTAINTY), Flag.NONE_FOUND)
    if measurement.value.kind is ValueKind.NUMBER:
        reading = reading._replace(kind=ValueKind.NUMBER, number=ZERO)
    return reading._replace(uncertainty=None, flags=flags, plain=True)
