from conformity.engine.rules.family import Family


class NonBinary(Family):
    kind = "non-binary"
    options = ("r", "w", "alpha", "alpha-each", "prove")
