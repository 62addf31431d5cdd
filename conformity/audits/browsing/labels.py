"""What the trail's reader is told about columns that no form shows, and which ones they are spared."""

import json
from collections.abc import Mapping
from typing import Any

from django.db.models import Field
from django.utils.functional import Promise
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity import engine, library, statements
from conformity.library import subject_choices
from conformity.trail.actions import LABELS
from conformity.trail.models import Entry

_COLUMNS = {
    **dict.fromkeys(("by", "issued_by", "recorded_by", "registered_by"), _("person")),
    **dict.fromkeys(("at", "stored_at"), _("time")),
    **dict.fromkeys(("change", "step", "cause"), _("step")),
    **dict.fromkeys(("pdf", "scan"), _("file")),
    "agreement": _("agreement"),
    "approved_at": _("approved at"),
    "approved_name": _("approved by"),
    "case": _("case"),
    "line": _("line of an agreement"),
    "prepared_at": _("prepared at"),
    "prepared_name": _("prepared by"),
    "previous_agreement": _("earlier agreement"),
    "replaces": _("replaces"),
    "reviewed_at": _("reviewed at"),
    "reviewed_name": _("reviewed by"),
    "sha256": _("fingerprint"),
    "source_row": _("row of the source file"),
    "uncertainty_source": _("source of the uncertainty"),
}
_DETAILS = {
    "address": _("address"),
    "checked_against": _("checked against"),
    "email": _("e-mail"),
    "language": _("language"),
    "name": _("full name"),
    "next_number": _("next number"),
    "source": _("source of the values"),
    "username": _("username"),
}
#: Whole documents, which have pages of their own.
DOCUMENTS = frozenset({"document", "shown", "content", "risk_analysis"})


def label_of(field: Field[Any, Any]) -> str:
    """Empty for a column that only ties records together or serves the machine, such as a report's secret address."""
    own = field.verbose_name if isinstance(field.verbose_name, Promise) else _COLUMNS.get(field.name, "")
    return capfirst(str(own))


def codes_of(field: Field[Any, Any]) -> Mapping[str, StrOrPromise]:
    """The words for the codes in a column that declares no choices."""
    if field.name == "verdict":
        return {each: statements.verdict_label(each) for each in engine.Verdict}
    if field.name == "reason" and field.model._meta.model_name == "evaluation":
        return {each: statements.reason_label(each) for each in engine.Reason}
    if field.name in ("subject", "subjects"):
        return dict(subject_choices())
    return LABELS if field.name == "cause" else {}


def parameter_names(field: Field[Any, Any], value: object) -> object:
    """Some columns hold parameters by their slugs."""
    if field.name in ("requested", "parameters", "parameter") and not field.is_relation and value:
        return [library.parameter_name(slug) or slug for slug in (value if isinstance(value, list) else [str(value)])]
    return value


def details_of(entry: Entry) -> list[tuple[str, object]]:
    """What the step noted besides its records."""
    noted = json.loads(entry.details).items()
    return [(str(capfirst(_DETAILS.get(key, key.replace("_", " ")))), value) for key, value in noted if value]
