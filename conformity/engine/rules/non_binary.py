"""Four outcomes, with a guard band on each side of the limit (ILAC-G8, 4.2.3)."""

from decimal import Decimal

from conformity.engine.codes import Verdict
from conformity.engine.numbers import ZERO
from conformity.engine.position import Position
from conformity.engine.rules.guard_band import GuardBandFamily
from conformity.engine.rules.rule import Rule


class NonBinary(GuardBandFamily):
    kind = "non-binary"

    def decide(self, rule: Rule, at: Position) -> Verdict:
        if at.within(ZERO):
            return Verdict.PASS if self.passes(rule, at, True) else Verdict.CONDITIONAL_PASS
        return Verdict.CONDITIONAL_FAIL if self.passes(rule, at, False) else Verdict.FAIL

    def worst_risk(self, rule: Rule, verdict: Verdict, k: Decimal, dof: Decimal | None) -> float | None:
        if verdict in {Verdict.CONDITIONAL_PASS, Verdict.CONDITIONAL_FAIL}:
            return 0.5
        return super().worst_risk(rule, Verdict.PASS, k, dof)
