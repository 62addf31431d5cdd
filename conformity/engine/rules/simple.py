"""Simple acceptance, or shared risk: the acceptance limits are the tolerance limits (ILAC-G8, 4.2.1)."""

from decimal import Decimal

from conformity.engine.codes import Verdict
from conformity.engine.numbers import ZERO
from conformity.engine.position import Position
from conformity.engine.rules.rule import Family, Rule, Zone


class Simple(Family):
    kind = "simple"

    def needs_uncertainty(self, rule: Rule) -> bool:
        return False

    def decide(self, rule: Rule, at: Position) -> Verdict:
        return Verdict.PASS if at.within(ZERO) else Verdict.FAIL

    def guard_band(self, rule: Rule, at: Position) -> Decimal:
        return ZERO

    def acceptance_zone(self, rule: Rule, at: Position) -> Zone:
        return at.lower, at.upper

    def worst_risk(self, rule: Rule, verdict: Verdict, k: Decimal, dof: Decimal | None) -> float:
        return 0.5
