"""A measured value on its way through the stages, and the first of them: from a measurement to a number or range."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from conformity.engine.codes import ConversionKind, Flag, Kind, Reason, UncertaintyForm, ValueKind
from conformity.engine.judgements import Conversion
from conformity.engine.limits import Limit
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import ONE, PER_CENT, ZERO, add, multiply, quotient
from conformity.engine.parameters import Equivalent
from conformity.engine.uncertainty import Uncertainty, uncertainty_for
from conformity.engine.units import is_count_unit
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


class Reading(NamedTuple):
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


class Obstacle(NamedTuple):
    """Why there is no figure to compare."""

    reason: Reason
    flags: tuple[Flag, ...] = ()


class Target(NamedTuple):
    """The terms that a reading is to be brought into."""

    limit: Limit
    unit: str  # the limit's, unless a member of a sum has its own
    equivalent: Equivalent | None


class Figure(NamedTuple):
    """What combining or deriving hands on to be compared."""

    reading: Reading
    doubt: Obstacle | None = None  # something was left out, so the verdict is withheld
    failure_stands: bool = True  # what was left out could not mend a failure
    contributions: tuple[Decimal | None, ...] = ()
    lowest: Reading | None = None  # between two limits, the worse of the highest and the lowest decides


def read(measurement: Measurement, limit: Limit) -> Reading | Obstacle:
    """The measurement in its own unit, with its own U or else its method's."""
    value = measurement.value
    if not is_figure(value):
        value = _bounded(measurement, is_counted(measurement, limit))
    if value.number is None:
        return Obstacle(_NO_NUMBER[value.kind])
    if value.number < ZERO and limit.kind is Kind.COUNT:
        return Obstacle(Reason.UNREADABLE)  # such as -999, which some exports write for no result
    uncertainty = measurement.uncertainty or measurement.value.uncertainty
    flags: tuple[Flag, ...] = ()
    if uncertainty is None and measurement.method_uncertainty:
        uncertainty = uncertainty_for(measurement.method_uncertainty, value.number)
        flags = () if uncertainty is None else (Flag.METHOD_UNCERTAINTY,)
    far = ZERO if value.kind is ValueKind.BELOW and value.number > 0 else None
    return Reading(value.kind, value.number, uncertainty, ONE, flags, (), value.inclusive, far)


def is_figure(value: Value) -> bool:
    """Whether it is a number that stands for itself. A count of zero stands for "fewer than one"."""
    return value.kind is ValueKind.NUMBER and bool(value.number)


def is_counted(measurement: Measurement, limit: Limit) -> bool:
    return limit.kind is Kind.COUNT or is_count_unit(measurement.unit)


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


def lacks_uncertainty(readings: Iterable[Reading]) -> bool:
    return any(each.kind is ValueKind.NUMBER and each.uncertainty is None and not each.plain for each in readings)


def merged_flags(readings: Iterable[Reading]) -> tuple[Flag, ...]:
    return tuple(dict.fromkeys(flag for each in readings for flag in each.flags if flag is not Flag.NONE_FOUND))


def merged_conversions(readings: Iterable[Reading]) -> tuple[Conversion, ...]:
    return tuple(dict.fromkeys(step for each in readings for step in each.conversions))
