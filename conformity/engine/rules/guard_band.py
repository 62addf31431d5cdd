"""What the three guard-band rules share: the band's width, and where it puts the acceptance limits."""

from decimal import Decimal
from functools import lru_cache

from conformity.engine import distributions
from conformity.engine.codes import Verdict
from conformity.engine.numbers import ONE, SHOWN, ZERO, add, multiply, quotient, subtract
from conformity.engine.position import Position
from conformity.engine.rules.rule import Family, Rule, Zone


@lru_cache(maxsize=1024)
def multiple_for(alpha: float, k: Decimal, dof: Decimal | None) -> Decimal:
    """The r for which r·U = z·u."""
    return SHOWN.divide(Decimal(abs(distributions.quantile(alpha, dof))), k)


def shifted_zone(at: Position, multiple: Decimal) -> Zone:
    """The values that lie that multiple of U inside the limits; outside them, if it is negative."""
    lower, upper = at.lower, at.upper
    if at.slope is None:
        return checked_zone(
            at,
            None if lower is None else add(lower, multiply(multiple, at.expanded_at(lower))),
            None if upper is None else subtract(upper, multiply(multiple, at.expanded_at(upper))),
        )
    slope = multiply(multiple, at.slope)
    ends: list[Decimal | None] = []
    for bound, side in ((lower, -1), (upper, 1)):
        if bound is None or not bound:
            ends.append(bound)
            continue
        divisor = add(ONE, slope) if (bound > 0) == (side > 0) else subtract(ONE, slope)
        if divisor <= 0:
            return None
        ends.append(quotient(bound, divisor))
    return checked_zone(at, *ends)


def checked_zone(at: Position, lower: Decimal | None, upper: Decimal | None) -> Zone:
    if lower is None or upper is None or lower < upper:
        return lower, upper
    return (lower, upper) if lower == upper and not (at.limit.lower_strict or at.limit.upper_strict) else None


def outgrows_limit(at: Position, multiple: Decimal) -> bool:
    """Whether that multiple of a relative U keeps pace with the value as it moves out beyond a limit."""
    if at.slope is None or multiply(multiple, at.slope) < 1:
        return False
    upward = at.upper is not None and (at.upper >= 0 or at.value > 0)
    return upward or (at.lower is not None and (at.lower <= 0 or at.value < 0))


class GuardBandFamily(Family):
    options = ("r", "w", "alpha", "alpha-each")
    defaults = {"r": ONE}
    inward = True  # which way the acceptance limits move

    def needs_uncertainty(self, rule: Rule) -> bool:
        return rule.w is None

    def multiple(self, rule: Rule, k: Decimal, dof: Decimal | None, two_sided: bool) -> Decimal:
        if rule.alpha is not None:
            return multiple_for(float(rule.alpha) / (2 if two_sided else 1), k, dof)
        if rule.alpha_each is not None:
            return multiple_for(float(rule.alpha_each), k, dof)
        return ONE if rule.r is None else rule.r

    def width(self, rule: Rule, at: Position, inward: bool) -> Decimal:
        """The fixed band on the position's axis, or else the multiple of U; negative outward."""
        width = self.multiple(rule, at.k, at.dof, at.two_sided) if rule.w is None else multiply(rule.w, at.scale)
        return width if inward else width.copy_negate()

    def passes(self, rule: Rule, at: Position, inward: bool) -> bool:
        width = self.width(rule, at, inward)
        return at.clears(width) if rule.w is None else at.within(width)

    def decide(self, rule: Rule, at: Position) -> Verdict:
        return Verdict.PASS if self.passes(rule, at, self.inward) else Verdict.FAIL

    def guard_band(self, rule: Rule, at: Position) -> Decimal:
        if rule.w is not None:
            return rule.w
        return quotient(multiply(self.multiple(rule, at.k, at.dof, at.two_sided), at.expanded), at.scale)

    def acceptance_zone(self, rule: Rule, at: Position) -> Zone:
        width = self.width(rule, at, self.inward)
        if rule.w is None:
            return shifted_zone(at, width)
        lower = None if at.lower is None else add(at.lower, width)
        return checked_zone(at, lower, None if at.upper is None else subtract(at.upper, width))

    def worst_risk(self, rule: Rule, verdict: Verdict, k: Decimal, dof: Decimal | None) -> float | None:
        if rule.w is not None and rule.w != ZERO:
            return None
        z = 0.0 if rule.w is not None else float(self.multiple(rule, k, dof, False)) * float(k)
        protected = Verdict.PASS if self.inward else Verdict.FAIL
        return distributions.tail(z if verdict is protected else -z, dof)
