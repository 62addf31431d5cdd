from conformity.engine.rules.family import Family


class Rss(Family):
    kind = "rss"
    options = ("r", "w", "alpha", "alpha-each", "prove")
