"""Checks the chain, and every record against what the trail says of it."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.utils.translation import gettext as _

from conformity.trail import canonical
from conformity.trail.files import is_intact
from conformity.trail.models import Entry, Item, StoredFile
from conformity.trail.schema import unguarded_tables
from conformity.trail.snapshots import BATCH, kind_of, record_models, snapshots


class Harm(StrEnum):
    EDITED = "edited"
    REMOVED = "removed"
    INSERTED = "inserted"
    UNGUARDED = "unguarded"
    CHECKPOINT = "checkpoint"


@dataclass(frozen=True)
class Fault:
    harm: Harm
    kind: str
    record_id: int | None
    message: str


def trail_faults(checkpoint: str = "") -> Iterator[Fault]:
    """Everything that differs. Read inside one consistent view of the database while others write."""
    yield from _chain_faults()
    if checkpoint and not Entry.objects.filter(hash=checkpoint).exists():
        message = _("The trail does not contain the checkpoint %(hash)s: it was cut short or rewritten.")
        yield Fault(Harm.CHECKPOINT, "trail.entry", None, message % {"hash": checkpoint})
    for table in unguarded_tables():
        message = _("The database no longer protects the table %(table)s. `labcompliance migrate` restores that.")
        yield Fault(Harm.UNGUARDED, table, None, message % {"table": table})
    for model in record_models():
        yield from _record_faults(model)
    for stored in StoredFile.objects.iterator():
        if not is_intact(stored):
            yield _fault(Harm.EDITED if stored.path.exists() else Harm.REMOVED, StoredFile, stored.pk, stored.name)


def _chain_faults() -> Iterator[Fault]:
    rows = Item.objects.order_by("entry", "pk").values_list(
        "entry", "kind", "record_id", "previous", "digest", "before", "after"
    )
    groups = groupby(rows.iterator(BATCH), itemgetter(0))
    group = next(groups, None)
    number, previous_hash = 0, canonical.GENESIS
    for entry in Entry.objects.order_by("number").iterator(BATCH):
        while group and group[0] < entry.number:
            group = next(groups, None)
        items = list(group[1]) if group and group[0] == entry.number else []
        if entry.number > number + 1:
            yield _fault(Harm.REMOVED, Entry, number + 1)
        content = canonical.entry_digest(entry.header(), (canonical.item_digest(*item[1:5]) for item in items))
        if (
            content != entry.digest
            or entry.hash != canonical.link(entry.previous_hash, content)
            or (entry.number == number + 1 and entry.previous_hash != previous_hash)
            or not all(_texts_agree(*item[3:]) for item in items)
        ):
            yield _fault(Harm.EDITED, Entry, entry.number, entry.label)
        number, previous_hash = entry.number, entry.hash
    if last := Item.objects.filter(entry__gt=number).order_by("entry").values_list("entry", flat=True).first():
        yield _fault(Harm.REMOVED, Entry, last)


def _texts_agree(previous: str, current: str, before: str, after: str) -> bool:
    if not (before or after):
        return True
    return (before and canonical.digest(before), after and canonical.digest(after)) == (previous, current)


def _record_faults(model: Any) -> Iterator[Fault]:
    """Walk the trail's items and the table's rows side by side, both in the order of ids."""
    items = Item.objects.filter(kind=kind_of(model)).order_by("record_id", "pk")
    rows = snapshots(model, model._base_manager.values_list("pk", flat=True))
    row = next(rows, None)
    logged = items.values_list("record_id", "previous", "digest", "after").iterator(BATCH)
    for record_id, history in groupby(logged, itemgetter(0)):
        while row and row[0] < record_id:
            yield _fault(Harm.INSERTED, model, row[0])
            row = next(rows, None)
        expected, last_text = "", ""
        for _id, previous, current, after in history:
            # A later, honest edit must not cover up a change that was made behind the application's back.
            if previous != expected:
                yield _fault(Harm.EDITED if expected else Harm.INSERTED, model, record_id)
            expected, last_text = current, after or last_text
        if row and row[0] == record_id:
            if canonical.digest(row[1]) != expected:
                harm = Harm.EDITED if expected else Harm.INSERTED
                yield _fault(harm, model, record_id, _differing_columns(last_text, row[1]))
            row = next(rows, None)
        elif expected:
            yield _fault(Harm.REMOVED, model, record_id)
    while row:
        yield _fault(Harm.INSERTED, model, row[0])
        row = next(rows, None)


def _differing_columns(logged: str, found: str) -> str:
    try:
        was, now = json.loads(logged), json.loads(found)
        names = sorted(name for name in was.keys() | now.keys() if was.get(name) != now.get(name))
    except (ValueError, AttributeError):
        return ""
    return "; ".join(f"{name}: {was.get(name, '–')} → {now.get(name, '–')}" for name in names)


def _fault(harm: Harm, model: Any, record_id: int, detail: str = "") -> Fault:
    message = {
        Harm.EDITED: _("%(record)s was changed outside the application."),
        Harm.REMOVED: _("%(record)s was removed outside the application."),
        Harm.INSERTED: _("%(record)s was added outside the application."),
    }[harm]
    name = str(model._meta.verbose_name)
    record = f"{name[:1].upper()}{name[1:]} {record_id}" + (f" ({detail})" if detail else "")
    return Fault(harm, kind_of(model), record_id, message % {"record": record})
