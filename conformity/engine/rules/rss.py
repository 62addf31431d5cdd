"""Root sum of squares, which aims at a global false-accept risk of 2 % (ILAC-G8, appendix B)."""

from decimal import Decimal

from conformity.engine.codes import Verdict
from conformity.engine.numbers import FINE, HALF, ONE, ZERO, add, multiply, quotient, root, subtract
from conformity.engine.position import Position
from conformity.engine.rules.guard_band import checked_zone
from conformity.engine.rules.rule import Family, Rule, Zone


class RootSumOfSquares(Family):
    kind = "rss"
    logarithmic = False

    def applies(self, rule: Rule, at: Position) -> bool:
        return at.upper is not None and (at.lower is not None or at.upper > 0)

    def decide(self, rule: Rule, at: Position) -> Verdict:
        middle, half_width = _span(at)
        offset = subtract(at.value, middle)
        if at.lower is None:
            offset = max(offset, ZERO)
        room = subtract(_square(half_width), add(_square(offset), _square(at.expanded)))
        return Verdict.PASS if room > 0 or (room == 0 and not at.strict) else Verdict.FAIL

    def acceptance_zone(self, rule: Rule, at: Position) -> Zone:
        middle, half_width = _span(at)
        if at.slope is not None:
            # The roots of (y − m)² + s²y² = h².
            lead = add(ONE, _square(at.slope))
            room = subtract(multiply(lead, _square(half_width)), _square(multiply(at.slope, middle)))
            if room < 0:
                return None
            lower, upper = (quotient(each(middle, FINE.sqrt(room)), lead) for each in (subtract, add))
        else:
            rooms = [
                subtract(_square(half_width), _square(at.expanded_at(bound)))
                for bound in (at.lower, at.upper)
                if bound is not None
            ]
            if max(rooms) < 0:
                return None
            lower, upper = subtract(middle, root(max(rooms[0], ZERO))), add(middle, root(max(rooms[-1], ZERO)))
        return checked_zone(at, None if at.lower is None else lower, upper)


def _square(number: Decimal) -> Decimal:
    return multiply(number, number)


def _span(at: Position) -> tuple[Decimal, Decimal]:
    """The middle of the tolerance and its half-width. One upper limit is taken about zero."""
    assert at.upper is not None
    if at.lower is None:
        return ZERO, at.upper
    return multiply(add(at.lower, at.upper), HALF), multiply(subtract(at.upper, at.lower), HALF)
