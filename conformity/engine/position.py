"""Where a value and its uncertainty lie against the tolerance limits, in exact arithmetic."""

import math
from decimal import Context, Decimal
from functools import lru_cache

from conformity.engine.codes import UncertaintyForm
from conformity.engine.distributions import inside_and_outside
from conformity.engine.limits import Limit
from conformity.engine.numbers import ONE, PER_CENT, TWO, ZERO, add, multiply, quotient, subtract
from conformity.engine.uncertainty import Uncertainty

_LOGS = Context(prec=70)
# At a fixed number of places, the logarithms of 2 and 20 differ by exactly 1.
_LOG_PLACES = Decimal("1E-65")
_POWERS = Context(prec=12)
_WIDEST_POWER = Decimal(999)


@lru_cache(maxsize=4096)
def _log10(number: Decimal, scale: Decimal) -> Decimal:
    return _LOGS.quantize(_LOGS.log10(_LOGS.divide(number, scale)), _LOG_PLACES)


class Position:
    """A value, the limits and U on one axis.

    A value that is a quotient stays its numerator, and the limits are multiplied by its denominator, ``scale``.
    Under a log10 uncertainty the axis is logarithmic; the value and the limit must then be above zero.
    """

    __slots__ = (
        *("above_lower", "below_upper", "dof", "expanded", "k", "limit", "logarithmic", "lower", "margin"),
        *("nearest", "scale", "share", "slope", "strict", "two_sided", "upper", "value"),
    )

    def __init__(
        self,
        value: Decimal,
        scale: Decimal,
        uncertainty: Uncertainty | None,
        limit: Limit,
        u_at_limit: bool = False,
        nudge: Decimal | None = None,
    ) -> None:
        lower, upper = limit.lower, limit.upper
        form = uncertainty and uncertainty.form
        self.logarithmic = form is UncertaintyForm.LOG10
        if form is UncertaintyForm.LOG10:
            value, scale = _log10(value, scale), ONE
            lower = _log10(lower, ONE) if lower is not None and lower > 0 else None
            upper = None if upper is None else _log10(upper, ONE)
        elif scale is not ONE:
            lower = None if lower is None else multiply(lower, scale)
            upper = None if upper is None else multiply(upper, scale)
        if nudge:
            value = add(value, nudge)
        self.value: Decimal = value
        self.scale: Decimal = scale
        self.limit: Limit = limit
        self.lower: Decimal | None = lower
        self.upper: Decimal | None = upper
        self.two_sided = lower is not None and upper is not None
        self.above_lower = above = None if lower is None else subtract(value, lower)
        self.below_upper = below = None if upper is None else subtract(upper, value)
        # The margin is the distance to the nearest limit, negative outside it.
        if upper is not None and below is not None and (above is None or below <= above):
            self.margin, self.nearest = below, upper
            self.strict = limit.upper_strict or (limit.lower_strict and below == above)
        else:
            assert above is not None and lower is not None
            self.margin, self.nearest, self.strict = above, lower, limit.lower_strict
        # A relative U is ``slope`` times the value's magnitude, or ``share`` times the limit's.
        self.slope: Decimal | None = None
        self.share: Decimal | None = None
        if uncertainty is None:
            self.expanded, self.k, self.dof = ZERO, TWO, None
            return
        self.expanded, self.k, self.dof = uncertainty.amount, uncertainty.k, uncertainty.dof
        if form is UncertaintyForm.RELATIVE:
            fraction = multiply(uncertainty.amount, PER_CENT)
            self.slope, self.share = (None, fraction) if u_at_limit else (fraction, None)
            self.expanded = multiply(fraction, (self.nearest if u_at_limit else value).copy_abs())

    def within(self, band: Decimal) -> bool:
        """Whether the value is inside the limits after each has moved inward by ``band``."""
        return self.margin > band if self.strict else self.margin >= band

    def expanded_at(self, bound: Decimal) -> Decimal:
        """The U that counts against that limit."""
        return self.expanded if self.share is None else multiply(self.share, bound.copy_abs())

    def clears(self, multiple: Decimal) -> bool:
        """Whether the value is inside the limits after each has moved inward by that multiple of its U."""
        if self.share is None:
            return self.within(multiply(multiple, self.expanded))
        sides = (
            (self.lower, self.above_lower, self.limit.lower_strict),
            (self.upper, self.below_upper, self.limit.upper_strict),
        )
        for bound, margin, strict in sides:
            if bound is not None and margin is not None:
                band = multiply(multiple, self.expanded_at(bound))
                if margin < band or (strict and margin == band):
                    return False
        return True

    def case(self) -> int:
        if self.within(self.expanded):
            return 1
        if self.within(ZERO):
            return 2
        return 3 if self.within(self.expanded.copy_negate()) else 4

    def probabilities(self) -> tuple[float, float]:
        """Pc and 1 − Pc."""
        standard = float(self.expanded) / (2.0 if self.k is TWO else float(self.k))
        if not standard:
            return (1.0, 0.0) if self.within(ZERO) else (0.0, 1.0)
        above, below = self.above_lower, self.below_upper
        return inside_and_outside(
            math.inf if above is None else float(above) / standard,
            math.inf if below is None else float(below) / standard,
            self.dof,
        )

    def in_limit_unit(self, point: Decimal | None) -> Decimal | None:
        """A point of this axis as a measured value."""
        if point is None:
            return None
        if point == self.upper:
            return self.limit.upper
        if point == self.lower:
            return self.limit.lower
        if self.logarithmic:
            return _POWERS.power(10, _POWERS.plus(max(-_WIDEST_POWER, min(point, _WIDEST_POWER))))
        return quotient(point, self.scale)
