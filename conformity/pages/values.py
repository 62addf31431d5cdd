"""The value of a column, as the trail keeps it, put into words."""

import datetime as dt
import json
from collections.abc import Callable
from typing import Any

from django.db import models
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from conformity.library import subject_choices

NOTHING = "–"


def name_of(model: type[models.Model], pk: int) -> str:
    return str(model._base_manager.filter(pk=pk).first() or pk)


def in_words(field: object, value: Any, name: Callable[[type[models.Model], int], str] = name_of) -> str:
    """``name`` gives the name of the record that a reference leads to."""
    if isinstance(field, models.BooleanField):
        return _("yes") if value else _("no")
    if value in (None, "", []):
        return NOTHING
    if isinstance(value, list):
        return ", ".join(in_words(field, member, name) for member in value)
    if isinstance(value, dict):
        return value.get("title") or json.dumps(value, ensure_ascii=False)
    if isinstance(field, models.DateTimeField):
        return formats.date_format(timezone.localtime(dt.datetime.fromisoformat(value)), "SHORT_DATETIME_FORMAT")
    if isinstance(field, models.DateField):
        return formats.date_format(dt.date.fromisoformat(value), "SHORT_DATE_FORMAT")
    if related := getattr(field, "related_model", None):
        return name(related, value)
    if getattr(field, "name", "") == "subjects":
        return dict(subject_choices()).get(value, value)
    labels = getattr(getattr(field, "model", None), "value_labels", {}).get(getattr(field, "name", ""))
    return str(dict(labels or getattr(field, "flatchoices", ())).get(value, value))
