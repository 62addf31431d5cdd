"""A hypothesis test on the probability of conformity (EUROLAB Technical Report 1/2017; JCGM 106, 7.7)."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

from conformity.engine.codes import Verdict
from conformity.engine.distributions import inside_and_outside
from conformity.engine.numbers import SHOWN, ZERO, add, multiply, subtract
from conformity.engine.position import Position
from conformity.engine.rules.guard_band import multiple_for, outgrows_limit, shifted_zone
from conformity.engine.rules.rule import Family, Rule, Zone

_ALPHA = Decimal("0.05")


class Probability(Family):
    kind = "probability"
    options = ("alpha", "prove")
    defaults = {"alpha": _ALPHA}

    def can_reject(self, rule: Rule, at: Position) -> bool:
        return rule.prove == "conformity" or at.two_sided or not outgrows_limit(at, _multiple(rule, at))

    def decide(self, rule: Rule, at: Position) -> Verdict:
        inside, outside = at.probabilities()
        if rule.prove == "conformity":
            return Verdict.PASS if outside <= _alpha(rule) and at.within(ZERO) else Verdict.FAIL
        return Verdict.FAIL if inside <= _alpha(rule) else Verdict.PASS

    def acceptance_zone(self, rule: Rule, at: Position) -> Zone:
        proving = rule.prove == "conformity"
        if at.lower is None or at.upper is None or not (at.expanded or at.slope or at.share):
            return shifted_zone(at, _multiple(rule, at) if proving else _multiple(rule, at).copy_negate())
        width = subtract(at.upper, at.lower)
        if not width:
            # A single value conforms only if it is exact, as zero is under a relative U.
            return (at.lower, at.upper) if not at.lower and (at.slope or at.share) else None
        per_width = float(at.k) * float(width)
        ends = _crossings(
            float(at.lower) / float(width) if at.slope else 0.0,
            float(at.slope or 0) / float(at.k),
            0.0 if at.slope else float(at.expanded_at(at.lower)) / per_width,
            0.0 if at.slope else float(at.expanded_at(at.upper)) / per_width,
            _alpha(rule),
            proving,
            at.dof,
        )
        if ends is None:
            return None
        from_lower, from_upper = (SHOWN.plus(multiply(Decimal(each), width)) for each in ends)
        return add(at.lower, from_lower), add(at.upper, from_upper)

    def worst_risk(self, rule: Rule, verdict: Verdict, k: Decimal, dof: Decimal | None) -> float:
        protected = Verdict.PASS if rule.prove == "conformity" else Verdict.FAIL
        return _alpha(rule) if verdict is protected else 1 - _alpha(rule)


def _alpha(rule: Rule) -> float:
    return float(rule.alpha or _ALPHA)


def _multiple(rule: Rule, at: Position) -> Decimal:
    return multiple_for(_alpha(rule), at.k, at.dof)


@lru_cache(maxsize=4096)
def _crossings(
    origin: float, slope: float, u_lower: float, u_upper: float, alpha: float, proving: bool, dof: Decimal | None
) -> tuple[float, float] | None:
    """How far from each limit Pc crosses its threshold, on an axis where the tolerance runs from 0 to 1."""

    def surplus(x: float) -> float:
        standard = slope * abs(origin + x) + (u_lower if x < 0.5 else u_upper)
        inside, outside = (1.0, 0.0) if 0 <= x <= 1 else (0.0, 1.0)
        if standard:
            inside, outside = inside_and_outside(x / standard, (1 - x) / standard, dof)
        return alpha - outside if proving else inside - alpha

    best = 0.5 if surplus(0.5) > 0 else _peak(surplus)
    if surplus(best) < 0:
        return None
    return _edge(surplus, best, -1.0), _edge(surplus, best, 1.0) - 1


def _peak(surplus: Callable[[float], float]) -> float:
    low, high = 0.0, 1.0
    for _step in range(60):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (left, high) if surplus(left) < surplus(right) else (low, right)
    return max(low, high, 0.5, key=surplus)


def _edge(surplus: Callable[[float], float], inside: float, step: float) -> float:
    while surplus(inside + step) > 0 and abs(step) < 1e100:
        step *= 2
    outside = inside + step
    for _step in range(64):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if surplus(middle) > 0 else (inside, middle)
    return inside
