"""A measurement brought into its limit's terms: unit, species and oxygen content."""

from decimal import Decimal
from fractions import Fraction

from conformity.engine.codes import ConversionKind, Flag, Kind, Reason, UncertaintyForm, ValueKind
from conformity.engine.judgements import Conversion
from conformity.engine.limits import OXYGEN_IN_AIR, Limit, check_oxygen
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import ONE, PER_CENT, ZERO, add, multiply, plain, quotient, subtract
from conformity.engine.parameters import Equivalent
from conformity.engine.records import record, replace
from conformity.engine.uncertainty import Uncertainty, uncertainty_for
from conformity.engine.units import is_count_unit, is_molar_unit, unit_conversion
from conformity.engine.values import Value

_FLAGS = {
    ConversionKind.UNIT: Flag.UNIT_CONVERTED,
    ConversionKind.SPECIES: Flag.SPECIES_CONVERTED,
    ConversionKind.OXYGEN: Flag.OXYGEN_CORRECTED,
}
_NO_NUMBER = {
    ValueKind.EMPTY: Reason.NO_RESULT,
    ValueKind.UNREADABLE: Reason.UNREADABLE,
    ValueKind.NOT_DETECTED: Reason.NO_REPORTING_LIMIT,
    ValueKind.QUALITATIVE: Reason.RULE_NOT_APPLICABLE,
}
_NUMBER, _BELOW = ValueKind.NUMBER, ValueKind.BELOW


@record
class Reading:
    """A number or a range. The number, ``far`` and an absolute U are numerators over ``scale``."""

    kind: ValueKind
    number: Decimal
    uncertainty: Uncertainty | None = None
    scale: Decimal = ONE
    flags: tuple[Flag, ...] = ()
    conversions: tuple[Conversion, ...] = ()
    inclusive: bool = False
    far: Decimal | None = None  # a range's other end, where it has one
    plain: bool = False  # nothing was found, so there is no uncertainty to count

    @property
    def exact(self) -> Fraction:
        return Fraction(self.number) / Fraction(self.scale)

    @property
    def expanded(self) -> Fraction | None:
        """U in the limit's unit, or on the log10 scale."""
        if self.uncertainty is None:
            return None
        amount = Fraction(self.uncertainty.amount)
        if self.uncertainty.form is UncertaintyForm.RELATIVE:
            return amount * abs(self.exact) / 100
        return amount if self.uncertainty.form is UncertaintyForm.LOG10 else amount / Fraction(self.scale)

    @property
    def value(self) -> Value:
        return Value(self.kind, quotient(self.number, self.scale), "", self.inclusive)

    def converted(self, step: Conversion) -> "Reading":
        def convert(number: Decimal) -> Decimal:
            product = multiply(number, step.numerator)
            return add(product, multiply(step.offset, self.scale)) if step.offset else product

        uncertainty = self.uncertainty
        if uncertainty is not None:
            if uncertainty.form is UncertaintyForm.RELATIVE and step.offset:
                amount = multiply(multiply(uncertainty.amount, PER_CENT), self.number.copy_abs())
                uncertainty = uncertainty.absolute(amount)
            if uncertainty.form is UncertaintyForm.ABSOLUTE:
                uncertainty = uncertainty.absolute(multiply(uncertainty.amount, step.numerator))
        return Reading(
            self.kind,
            convert(self.number),
            uncertainty,
            self.scale if step.denominator == 1 else multiply(self.scale, step.denominator),
            (*self.flags, _FLAGS[step.kind]),
            (*self.conversions, step),
            self.inclusive,
            None if self.far is None else convert(self.far),
        )


@record
class Obstacle:
    reason: Reason
    flags: tuple[Flag, ...] = ()


def read(measurement: Measurement, limit: Limit, unit: str, equivalent: Equivalent | None) -> Reading | Obstacle:
    """The measurement in ``unit``, or why it cannot be compared."""
    value = measurement.value
    counted = False
    if value.kind is not _NUMBER or not value.number:
        counted = limit.kind is Kind.COUNT or is_count_unit(measurement.unit)
        value = _bounded(measurement, counted)
    if value.number is None:
        return Obstacle(_NO_NUMBER[value.kind])
    if value.number < ZERO and limit.kind is Kind.COUNT:
        return Obstacle(Reason.UNREADABLE)  # such as -999, which some exports write for no result
    uncertainty = measurement.uncertainty or measurement.value.uncertainty
    flags: tuple[Flag, ...] = ()
    if uncertainty is None and measurement.method_uncertainty:
        uncertainty = uncertainty_for(measurement.method_uncertainty, value.number)
        flags = () if uncertainty is None else (Flag.METHOD_UNCERTAINTY,)
    far = ZERO if value.kind is _BELOW and value.number > 0 else None
    reading = Reading(value.kind, value.number, uncertainty, ONE, flags, (), value.inclusive, far)

    if measurement.unit != unit:
        step = unit_conversion(measurement.unit, unit)
        if step is None:
            return Obstacle(Reason.UNIT_MISMATCH)
        if step.numerator != step.denominator or step.offset:
            reading = reading.converted(step)
    if equivalent is not None and not is_molar_unit(unit):
        names = measurement.parameter, equivalent.parameter
        reading = reading.converted(
            Conversion(ConversionKind.SPECIES, *names, equivalent.numerator, equivalent.denominator)
        )
    reference = measurement.reference_oxygen if limit.reference_oxygen is None else limit.reference_oxygen
    if reference is not None:
        oxygen = measurement.oxygen
        if measurement.oxygen_corrected:
            oxygen = reference if measurement.reference_oxygen is None else measurement.reference_oxygen
        if oxygen is None:
            return Obstacle(Reason.UNIT_MISMATCH, (Flag.OXYGEN_MISSING,))
        if oxygen != reference:
            factor = (subtract(OXYGEN_IN_AIR, check_oxygen(each)) for each in (reference, oxygen))
            reading = reading.converted(Conversion(ConversionKind.OXYGEN, plain(oxygen), plain(reference), *factor))
    return _as_count(reading, measurement.value, limit) if counted else reading


def _bounded(measurement: Measurement, counted: bool) -> Value:
    """The range that a word, or a count of nothing, stands for."""
    value = measurement.value
    answer = value.answer if counted and value.kind is ValueKind.QUALITATIVE else ""
    if value.kind is ValueKind.TOO_NUMEROUS:
        return Value(ValueKind.ABOVE, measurement.counting_limit or ZERO)
    if answer == "present":
        return Value(ValueKind.ABOVE, ONE, "", True)
    if value.kind is ValueKind.NOT_DETECTED and measurement.reporting_limit:
        return Value(ValueKind.BELOW, measurement.reporting_limit)
    if counted and (value.kind in {ValueKind.NUMBER, ValueKind.NOT_DETECTED} or answer == "absent"):
        return Value(ValueKind.BELOW, ONE)
    return value


def _as_count(reading: Reading, given: Value, limit: Limit) -> Reading:
    """Fewer than one in the limit's volume is none at all."""
    if reading.kind is not ValueKind.BELOW or reading.inclusive or reading.number > reading.scale:
        return reading
    if limit.upper and reading.number > multiply(limit.upper, reading.scale):
        return reading  # a limit of 0.1 per mL speaks of ten millilitres
    flags = (*(each for each in reading.flags if each is not Flag.METHOD_UNCERTAINTY), Flag.NONE_FOUND)
    if given.kind is ValueKind.NUMBER:
        reading = replace(reading, kind=ValueKind.NUMBER, number=ZERO)
    return replace(reading, uncertainty=None, flags=flags, plain=True)
