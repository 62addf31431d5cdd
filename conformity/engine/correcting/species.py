"""Into the form that is limited: nitrate as N to nitrate, and the like. Moles are the same in both."""

from conformity.engine.codes import ConversionKind
from conformity.engine.judgements import Conversion
from conformity.engine.measurements import Measurement
from conformity.engine.readings import Reading, Target
from conformity.engine.units import is_molar_unit

PLACE = 20


def correct(reading: Reading, measurement: Measurement, target: Target) -> Reading:
    other = target.equivalent
    if other is None or is_molar_unit(target.unit):
        return reading
    return reading.converted(
        Conversion(ConversionKind.SPECIES, measurement.parameter, other.parameter, other.numerator, other.denominator)
    )
