"""Guarded rejection: the band lies outside the tolerance and protects the producer (JCGM 106, 8.3.3)."""

from conformity.engine.position import Position
from conformity.engine.rules.guard_band import GuardBandFamily, outgrows_limit
from conformity.engine.rules.rule import Rule


class GuardedRejection(GuardBandFamily):
    kind = "guarded-rejection"
    inward = False

    def can_reject(self, rule: Rule, at: Position) -> bool:
        return at.slope is None or rule.w is not None or not outgrows_limit(at, self.width(rule, at, True))
