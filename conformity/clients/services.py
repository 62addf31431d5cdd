from django.core.exceptions import ValidationError

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.clients import actions
from conformity.clients.models import Client, SamplingPoint
from conformity.refusal import Refusal
from conformity.trail import steps
from conformity.trail.records import Record


def save_client(client: Client, *, by: User) -> Client:
    _save(client, actions.CLIENT_EDITED if client.pk else actions.CLIENT_ADDED, by)
    return client


def save_point(point: SamplingPoint, *, by: User) -> SamplingPoint:
    _save(point, actions.POINT_EDITED if point.pk else actions.POINT_ADDED, by)
    return point


def _save(record: Record, action: str, by: User) -> None:
    require(by, Can.KEEP_CLIENTS)
    with steps.step(action, by=by):
        validate(record)
        record.save()


def validate(record: Record) -> None:
    """Refuse a record that breaks its model's rules, naming each field."""
    try:
        record.full_clean()
    except ValidationError as error:
        labels = {field.name: f"{field.verbose_name}: " for field in record._meta.fields}
        faults = error.message_dict.items()
        raise Refusal(*(labels.get(name, "") + text for name, texts in faults for text in texts)) from None
