"""The worst of the readings: the highest against an upper limit, and the lowest against a lower one."""

from collections.abc import Sequence
from fractions import Fraction

from conformity.engine.codes import Flag, ValueKind
from conformity.engine.judgements import Requirement
from conformity.engine.limits import Limit
from conformity.engine.numbers import ZERO
from conformity.engine.readings import Figure, Obstacle, Reading

_RANK = {ValueKind.BELOW: -1, ValueKind.NUMBER: 0, ValueKind.ABOVE: 1}


def combine(readings: list[Reading], obstacle: Obstacle | None, requirement: Requirement, limit: Limit) -> Figure:
    """A reading that fails does so whatever the unusable ones would have been."""
    chosen = [extreme(readings, side) for side, bound in ((1, limit.upper), (-1, limit.lower)) if bound is not None]
    first, *other = (each._replace(flags=(*each.flags, Flag.MAXIMUM_OF_REPLICATES)) for each in chosen)
    return Figure(first, obstacle, lowest=other[0] if other else None)


def extreme(readings: Sequence[Reading], side: int) -> Reading:
    """The highest reading (side 1) or the lowest (side -1); of equal ones, that with the smallest U."""

    def order(reading: Reading) -> tuple[Fraction, int, bool, Fraction]:
        expanded = reading.expanded
        return side * reading.exact, side * _RANK[reading.kind], expanded is not None, -(expanded or Fraction(0))

    chosen = max(readings, key=order)
    unbounded = next((each for each in readings if _RANK[each.kind] == side and not each.plain), None)
    if unbounded is not None and unbounded.kind is not chosen.kind:
        # `>3` beside 5 may still be the highest, so the maximum is only known to be 5 or more.
        if chosen.kind is not ValueKind.NUMBER:
            return unbounded
        return chosen._replace(kind=unbounded.kind, inclusive=True, far=None if unbounded.far is None else ZERO)
    return chosen
