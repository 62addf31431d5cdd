"""A report's content: plain data in its language, which is typeset once and then kept."""

from conformity.reports.content.body import compose
from conformity.reports.content.imprint import imprint, meaning_of_signature
from conformity.reports.content.sources import Sources

__all__ = ["Sources", "compose", "imprint", "meaning_of_signature"]
