from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.clients import actions
from conformity.clients.models import Client, SamplingPoint
from conformity.pages.validation import validate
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
