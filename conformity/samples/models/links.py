from typing import Any

from django.db import models


def link(to: str, **options: Any) -> Any:
    """A reference that is only ever followed forwards. An index on it would just slow every import."""
    return models.ForeignKey(to, models.PROTECT, related_name="+", db_index=False, **options)
