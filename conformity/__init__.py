"""The product: a result is read, judged against an agreement, recorded, reported and audited."""

__version__ = "0.1.0"
