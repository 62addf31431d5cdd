from functools import cache
from typing import Any, TypeVar

from django.db.models import Model
from django.db.models.base import ModelState

M = TypeVar("M", bound=Model)


def unsaved(model: type[M], **columns: Any) -> M:
    """Like ``model(**columns)`` without the constructor that would slow every import. Give every list and dict."""
    record = model.__new__(model)
    record.__dict__ = _defaults(model) | columns
    record._state = ModelState()
    return record


@cache
def _defaults(model: Any) -> dict[str, Any]:
    return {field.attname: field.get_default() for field in model._meta.concrete_fields}
