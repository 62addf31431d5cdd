from conformity.engine.rules.family import Family


class Simple(Family):
    kind = "simple"
    options = ("r", "w", "alpha", "alpha-each", "prove")
