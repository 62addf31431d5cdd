"""Guarded acceptance: the band lies inside the tolerance and protects the consumer (JCGM 106, 8.3.2)."""

from conformity.engine.rules.guard_band import GuardBandFamily


class GuardedAcceptance(GuardBandFamily):
    kind = "guarded-acceptance"
