from conformity.engine.rules.family import Family


class GuardedAcceptance(Family):
    kind = "guarded-acceptance"
    options = ("r", "w", "alpha", "alpha-each", "prove")
