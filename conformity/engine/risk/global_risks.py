"""The joint probabilities of false acceptance and false rejection, and the guard band that meets a target."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context, Decimal
from itertools import pairwise

from conformity.engine.codes import UncertaintyForm
from conformity.engine.comparing.numeric import SIMPLE, acceptance_limits
from conformity.engine.distributions import inside_and_outside
from conformity.engine.limits import Limit
from conformity.engine.risk.processes import Process
from conformity.engine.rules import Rule
from conformity.engine.rules.rule import Zone
from conformity.engine.uncertainty import Uncertainty
from conformity.language import gettext as _
from conformity.refusal import Refusal

# Rounding r upward moves the acceptance limits inward, so the rule that is named still meets the target.
_INWARD = Context(prec=6, rounding=ROUND_CEILING)
_WIDEST = 2.0**30


@dataclass(frozen=True, slots=True)
class GlobalRisk:
    """Accepted means a plain `pass`. The probabilities are fractions of all items."""

    rule: Rule
    acceptance_lower: Decimal | None
    acceptance_upper: Decimal | None
    false_accept: float
    false_reject: float
    conforming: float


class _Inspection:
    """A process whose items are measured, and accepted if the result falls in the zone."""

    def __init__(self, limit: Limit, uncertainty: Uncertainty, process: Process, zone: Zone) -> None:
        self.process, self.form, self.dof = process, uncertainty.form, uncertainty.dof
        self.standard = float(uncertainty.amount) / float(uncertainty.k)
        self.tolerance = as_floats(limit.lower, limit.upper)
        self.zone = None if zone is None else as_floats(*zone)

    def chances(self, x: float) -> tuple[float, float]:
        """The chances that an item whose true value is x is accepted, and that it is not."""
        if self.zone is None:
            return 0.0, 1.0
        lower, upper = self.zone
        standard = self.standard
        if self.form is UncertaintyForm.RELATIVE:
            standard *= abs(x) / 100
        elif self.form is UncertaintyForm.LOG10:
            if x <= 0 or upper <= 0:
                standard = 0.0
            else:
                lower, upper, x = math.log10(lower) if lower > 0 else -math.inf, math.log10(upper), math.log10(x)
        if not standard:
            return (1.0, 0.0) if lower <= x <= upper else (0.0, 1.0)
        return inside_and_outside((x - lower) / standard, (upper - x) / standard, self.dof)

    def _near(self, edge: float, steps: float) -> float:
        if self.form is UncertaintyForm.LOG10:
            return edge * 10 ** max(-30.0, min(steps * self.standard, 30.0))
        return edge + steps * self.standard * (abs(edge) / 100 if self.form is UncertaintyForm.RELATIVE else 1)

    def integral(self, conforming: bool, chance: Callable[[float], float]) -> float:
        """Over the conforming items or the others. The axis is cut wherever the integrand turns quickly."""
        from scipy.integrate import quad

        process, landmarks = self.process, self.process.landmarks()
        lower, upper = (process.place_of(each) for each in self.tolerance)
        edges = [each for each in self.zone or () if math.isfinite(each)]
        turns = [process.place_of(self._near(edge, steps)) for edge in edges for steps in (-64, -8, 0, 8, 64)]
        cuts = sorted({each for each in (*landmarks, lower, upper, *turns) if landmarks[0] <= each <= landmarks[-1]})

        def integrand(t: float) -> float:
            return process.weight(t) * chance(process.value_at(t))

        pieces = (piece for piece in pairwise(cuts) if (lower <= sum(piece) / 2 <= upper) == conforming)
        return min(math.fsum(quad(integrand, *each, epsabs=1e-16, epsrel=1e-9, full_output=1)[0] for each in pieces), 1)

    def false_accept(self) -> float:
        return self.integral(False, lambda x: self.chances(x)[0])

    def false_reject(self) -> float:
        return self.integral(True, lambda x: self.chances(x)[1])


def as_floats(lower: Decimal | None, upper: Decimal | None) -> tuple[float, float]:
    """A side with no limit is infinite."""
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)


def global_risk(limit: Limit, uncertainty: Uncertainty, rule: Rule, process: Process) -> GlobalRisk:
    """JCGM 106, 9.5.2. The process and an absolute U are in the limit's unit."""
    zone = acceptance_limits(limit, rule, uncertainty)
    inspection = _Inspection(limit, uncertainty, process, zone)
    conforming = _Inspection(limit, uncertainty, process, None).false_reject()
    return GlobalRisk(rule, *(zone or (None, None)), inspection.false_accept(), inspection.false_reject(), conforming)


def guard_band_for(limit: Limit, uncertainty: Uncertainty, process: Process, target: float) -> GlobalRisk:
    """The guard band, inward or outward, whose global false-accept risk just meets the target (JCGM 106, 9.5.4)."""
    from scipy.optimize import brentq

    if not 0 < target < 1:
        raise Refusal(_("The target is a probability above 0 and below 1. For 1 per cent write 0.01."))
    if not uncertainty.amount:
        raise Refusal(_("With an uncertainty of zero no decision is wrong. Use the rule `simple`."))

    def excess(r: float) -> float:
        zone = acceptance_limits(limit, _guarded(Decimal(r)), uncertainty)
        return _Inspection(limit, uncertainty, process, zone).false_accept() - target

    inward = excess(0) > 0
    widest = _WIDEST
    if uncertainty.form is UncertaintyForm.RELATIVE and not inward:
        widest = 99.999 / float(uncertainty.amount)
    near, far = 0.0, min(1.0, widest)
    side = 1 if inward else -1
    while (excess(side * far) > 0) == inward:
        if far == widest:
            if inward:
                raise Refusal(_("No guard band meets this target. Reduce the uncertainty or raise the target."))
            raise Refusal(_("The target is met however far out the guard band lies. Choose a lower target."))
        near, far = far, min(2 * far, widest)
    r = brentq(excess, side * near, side * far, xtol=1e-12)
    return global_risk(limit, uncertainty, _guarded(_INWARD.plus(Decimal(f"{r:.12f}"))), process)


def _guarded(r: Decimal) -> Rule:
    return Rule("guarded-acceptance" if r > 0 else "guarded-rejection", r=r.copy_abs()) if r else SIMPLE
