"""Tails and quantiles of the normal and Student's t distributions. SciPy is loaded only for the latter."""

import math
from decimal import Decimal
from functools import lru_cache
from statistics import NormalDist

_ROOT_HALF = math.sqrt(0.5)


def tail(z: float, dof: Decimal | None = None) -> float:
    """P(X > z), taken directly so that small values keep their digits."""
    if dof is None:
        return 0.5 * math.erfc(z * _ROOT_HALF)
    from scipy.special import stdtr

    return float(stdtr(float(dof), -z))


@lru_cache(maxsize=1024)
def quantile(alpha: float, dof: Decimal | None = None) -> float:
    """The z that leaves ``alpha`` in the upper tail."""
    if dof is None:
        return -NormalDist().inv_cdf(alpha)
    from scipy.special import stdtrit

    return -float(stdtrit(float(dof), alpha))


def inside_and_outside(above_lower: float, below_upper: float, dof: Decimal | None = None) -> tuple[float, float]:
    """Pc and 1 − Pc for a result so many standard uncertainties inside each limit (infinity where there is none)."""
    near, far = (above_lower, below_upper) if above_lower < below_upper else (below_upper, above_lower)
    beyond_far = 0.0 if far == math.inf else tail(far, dof)
    if near >= 0:
        outside = tail(near, dof) + beyond_far
        return 1 - outside, outside
    inside = max(tail(-near, dof) - beyond_far, 0.0)
    return inside, 1 - inside
