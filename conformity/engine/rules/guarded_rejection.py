from conformity.engine.rules.family import Family


class GuardedRejection(Family):
    kind = "guarded-rejection"
    options = ("r", "w", "alpha", "alpha-each", "prove")
