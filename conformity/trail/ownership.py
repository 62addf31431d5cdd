"""What belongs to what, read from each record's ``belongs_to``."""

from collections.abc import Iterator, Sequence

from django.core.checks import Error
from django.db.models import DateTimeField, ForeignKey, ForeignObjectRel, QuerySet

from conformity.trail.records import Record
from conformity.trail.snapshots import record_models


def members_of(owner: type[Record]) -> Iterator[tuple[type[Record], str]]:
    """Each kind of record that belongs directly to the owner, with its foreign key to it."""
    for relation in owner._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel):
            model, key = relation.field.model, relation.field.name
            if issubclass(model, Record) and model.belongs_to == key:
                yield model, key


def kinds_under(owner: type[Record], *, parts_only: bool = False) -> dict[type[Record], str]:
    """Each kind that belongs to the owner, directly or through others, with the look-up that leads to the owner.

    The owner's *parts* are those that come along with it: all but what stands alone, and what belongs to that.
    """
    found = {}
    for member, key in members_of(owner):
        if not (parts_only and member.stands_alone):
            found[member] = key
            found |= {model: f"{way}__{key}" for model, way in kinds_under(member, parts_only=parts_only).items()}
    return found


def parts_of(records: Sequence[Record]) -> list[QuerySet[Record]]:
    """The parts of some records of one kind, with a query set for each kind of part."""
    kinds = kinds_under(type(records[0]), parts_only=True) if records else {}
    return [model._base_manager.filter(**{f"{way}__in": records}) for model, way in kinds.items()]


def with_parts(records: Sequence[Record]) -> list[Record]:
    return [*records, *(part for parts in parts_of(records) for part in parts.order_by("pk"))]


def check_declarations(**_options: object) -> list[Error]:
    """A system check, because a record that says nothing would drop out of packs and retention in silence."""
    errors = []
    for model in record_models():
        keys = [each.name for each in model._meta.fields if isinstance(each, ForeignKey)]
        if getattr(model, "belongs_to", "") not in [*keys, None]:
            hint = f"Set belongs_to to one of its foreign keys {keys}, or to None if it is no part of another record."
            errors.append(Error("The record does not say what it belongs to.", hint, model, "trail.E001"))
    if errors:
        return errors
    dated = [model for model in record_models() if getattr(model, "dated_by", None)]
    for model in dict.fromkeys(each for owner in dated for each in (owner, *kinds_under(owner))):
        times = [each.name for each in model._meta.fields if isinstance(each, DateTimeField)]
        if getattr(model, "dated_by", "" if times else None) not in [*times, None]:
            hint = f"Set dated_by to one of its times {times}, or to None if it does not prolong retention."
            errors.append(Error("The record does not say which time dates it.", hint, model, "trail.E002"))
    return errors
