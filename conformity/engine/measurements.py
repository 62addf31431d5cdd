"""A result and a sample, as the engine takes them."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from conformity.engine.limits import Limit
from conformity.engine.rules import Rule
from conformity.engine.uncertainty import Uncertainty, UncertaintyRange
from conformity.engine.values import Value


@dataclass(frozen=True, slots=True)
class Measurement:
    parameter: str  # in any spelling that the specification or the catalog knows
    value: Value
    unit: str = ""
    uncertainty: Uncertainty | None = None
    ref: int | str | None = None  # the caller's own: a row number, a record's key
    limit: Limit | None = None  # takes the place of the specification's rows
    rule: Rule | None = None
    conditions: tuple[str, ...] = ()  # besides the sample's, or in their place where the two conflict
    date: datetime.date | None = None  # in place of the sample's
    reporting_limit: Decimal | None = None
    counting_limit: Decimal | None = None
    method_uncertainty: tuple[UncertaintyRange, ...] = ()
    oxygen: Decimal | None = None
    reference_oxygen: Decimal | None = None  # counts where the limit states none
    oxygen_corrected: bool = False
    accredited: bool = True


@dataclass(frozen=True, slots=True)
class Sample:
    """All that the engine is told of one sample."""

    measurements: tuple[Measurement, ...]
    date: datetime.date  # picks among dated limits
    conditions: tuple[str, ...] = ()
    requested: tuple[str, ...] = ()  # the sample is incomplete without a result for each
