"""Checks that services share, each refusing in words that name the place."""

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from conformity.refusal import Refusal


def validate(record: Model, *skipped: str) -> None:
    """Refuse what the database would, but in words that name the field."""
    automatic = [field.name for field in record._meta.concrete_fields if not field.editable]
    try:
        record.full_clean(exclude=[*skipped, *automatic])
    except ValidationError as error:
        raise Refusal(
            *(
                message if name == NON_FIELD_ERRORS else f"{label_of(record, name)}: {message}"
                for name, messages in error.message_dict.items()
                for message in messages
            )
        ) from None


def label_of(record: Model, field: str) -> str:
    return str(capfirst(getattr(record._meta.get_field(field), "verbose_name", field)))


def require_reason(reason: str) -> str:
    if not reason.strip():
        raise Refusal(_("Give the reason. It stays on record."))
    return reason.strip()
