"""Names for faulty records as people know them, found from whatever is left."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from django.apps import apps

from conformity.trail.faults import Fault, FaultType
from conformity.trail.models import Item
from conformity.trail.reading import read_around_damage

#: In a larger entry, the other records say little about the one that is gone.
SMALL_ENTRY = 30
#: Naming a record takes several queries. Beyond this many faults, kind and id will do.
MOST_NAMED = 2000


def named(faults: Iterator[Fault]) -> Iterator[Fault]:
    yield from map(_named, islice(faults, MOST_NAMED))
    yield from faults


def _named(fault: Fault) -> Fault:
    if fault.name or fault.record_id is None:
        return fault
    if name := _name(fault.kind, fault.record_id):
        return replace(fault, name=name)
    traces = read_around_damage(lambda _ids: [_from_trail(fault)], [fault.record_id], lambda _id: fault)
    return traces[0]


def _name(kind: str, pk: int) -> str:
    def read(ids: Sequence[int]) -> list[str]:
        return [str(apps.get_model(kind)._base_manager.get(pk=ids[0]))[:200]]

    return read_around_damage(read, [pk], lambda _id: "")[0]


def _from_trail(fault: Fault) -> Fault:
    items = Item.objects.filter(kind=fault.kind, record_id=fault.record_id or 0).exclude(digest="").order_by("-pk")
    last = items.first()
    if last is None:
        return fault
    fault = replace(fault, entry=last.entry_id if fault.type == FaultType.REMOVED else None)
    if copy := items.exclude(after="").first():
        model, fields = apps.get_model(fault.kind), json.loads(copy.after)
        record = model(**{each.attname: fields.get(each.attname, "") for each in model._meta.concrete_fields})
        return replace(fault, name=read_around_damage(lambda _ids: [str(record)], [0], lambda _id: "")[0])
    beside = list(Item.objects.filter(entry=last.entry_id).values_list("kind", "record_id")[: SMALL_ENTRY + 1])
    names = dict.fromkeys(filter(None, (_name(*each) for each in beside))) if len(beside) <= SMALL_ENTRY else {}
    return replace(fault, detail=f"({'; '.join(list(names)[:4])})" if names else "")
