from conformity.engine.rules.family import Family


class Probability(Family):
    kind = "probability"
    options = ("r", "w", "alpha", "alpha-each", "prove")
