"""Checks the chain, and every record against what the trail says of it."""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import Any

from conformity.batching import BATCH, batches
from conformity.trail import canonical
from conformity.trail.faults import Fault, FaultType
from conformity.trail.files import is_intact
from conformity.trail.models import Entry, Item, StoredFile
from conformity.trail.naming import named
from conformity.trail.reading import misshapen, read_around_damage
from conformity.trail.records import Record
from conformity.trail.schema import unguarded_tables
from conformity.trail.selectors import items_of
from conformity.trail.snapshots import kind_of, record_models, snapshots

ENTRY = "trail.entry"
ANY_ID = (-(2**63), 2**63 - 1)


def trail_faults(checkpoint: str = "") -> Iterator[Fault]:
    """Everything that differs. Call it inside ``consistent_view`` while others may write."""
    return named(_faults(checkpoint))


def faults_of(records: Iterable[Any], checkpoint: str = "") -> list[Fault]:
    """The same for a few records, their files and the entries that cover them. The rest of the chain is not read."""
    own, faults = list(records), _checkpoint_faults(checkpoint)
    for model in dict.fromkeys(record._meta.concrete_model for record in own):
        ids = [record.pk for record in own if record._meta.concrete_model is model]
        faults += dict.fromkeys(_record_faults(model, ids))
        if model is StoredFile:
            faults += [Fault(FaultType.FILE, kind_of(model), pk) for pk in _damaged_files(ids)]
    numbers = sorted(set(items_of(own).values_list("entry", flat=True)))
    hashes = dict(Entry.objects.filter(number__in=[each - 1 for each in numbers]).values_list("number", "hash"))
    for number, before, _after, is_sound in read_around_damage(_links, numbers, _lost_link) if numbers else ():
        if not is_sound or before != (hashes | {0: canonical.GENESIS}).get(number - 1):
            faults.append(Fault(FaultType.EDITED, ENTRY, number))
    return list(named(iter(faults)))


def _checkpoint_faults(checkpoint: str) -> list[Fault]:
    kept = Entry.objects.filter(**{"hash" if len(checkpoint) == 64 else "hash__startswith": checkpoint})
    return [Fault(FaultType.CHECKPOINT, ENTRY, name=checkpoint)] if checkpoint and not kept.exists() else []


def _faults(checkpoint: str) -> Iterator[Fault]:
    yield from _chain_faults()
    yield from _checkpoint_faults(checkpoint)
    for table in unguarded_tables():
        yield Fault(FaultType.UNGUARDED, table, name=table)
    for model in record_models():
        yield from read_around_damage(
            lambda kinds: dict.fromkeys(_record_faults(kinds[0])),
            [model],
            lambda lost: Fault(FaultType.UNREADABLE, kind_of(lost), name=lost._meta.db_table),
        )
    for ids in batches(StoredFile.objects.order_by("pk").values_list("pk", flat=True)):
        damaged = read_around_damage(_damaged_files, ids, lambda pk: pk)
        yield from (Fault(FaultType.FILE, kind_of(StoredFile), pk) for pk in damaged)


def _damaged_files(ids: Sequence[int]) -> list[int]:
    return [stored.pk for stored in StoredFile.objects.filter(pk__in=ids) if not is_intact(stored)]


def _chain_faults() -> Iterator[Fault]:
    number, previous_hash = 0, canonical.GENESIS
    numbers = list(Entry.objects.order_by("number").values_list("number", flat=True))
    yield from (Fault(FaultType.INSERTED, ENTRY, name=str(each)) for each in numbers if not isinstance(each, int))
    for batch in batches((each for each in numbers if isinstance(each, int)), 500):
        for own, before, after, is_sound in read_around_damage(_links, batch, _lost_link):
            if own > number + 1:
                gap = f"({number + 1} – {own - 1})" if own > number + 2 else ""
                yield Fault(FaultType.REMOVED, ENTRY, number + 1, detail=gap)
            if not is_sound or (own == number + 1 and previous_hash and before != previous_hash):
                yield Fault(FaultType.EDITED if own > 0 else FaultType.INSERTED, ENTRY, own)
            # A damaged entry's hash says nothing about the entry after it.
            number, previous_hash = (own, after if is_sound else "") if own > 0 else (number, previous_hash)
    beyond = Item.objects.filter(entry__gt=number) | Item.objects.filter(entry__lt=1)
    if (first := beyond.order_by("entry").values_list("entry", flat=True).first()) is not None:
        yield Fault(FaultType.REMOVED, ENTRY, first)


def _lost_link(number: int) -> tuple[int, str, str, bool]:
    return number, "", "", False


def _links(numbers: Sequence[int]) -> Iterator[tuple[int, str, str, bool]]:
    """Each entry's number, the hashes before and after it, and whether it agrees with its own content."""
    entries = Entry.objects.in_bulk(numbers)
    rows = Item.objects.filter(entry__in=numbers).order_by("entry", "pk")
    columns = rows.values_list("kind", "record_id", "previous", "digest", "before", "after", "entry")
    sound = {}
    for number, items in groupby(columns.iterator(BATCH), itemgetter(6)):
        if number in entries:
            sound[number] = _is_sound(entries[number], list(items))
    for number in numbers:
        entry = entries[number]
        yield number, entry.previous_hash, entry.hash, sound[number] if number in sound else _is_sound(entry, [])


def _is_sound(entry: Entry, items: list[tuple[Any, ...]]) -> bool:
    copied = _copied_kinds()
    content = canonical.entry_digest(entry.header(), canonical.item_digests(entry.salt, (item[:4] for item in items)))
    return (
        content == entry.digest
        and entry.hash == canonical.link(entry.previous_hash, content)
        and all(_texts_agree(*item[2:6]) for item in items if item[4] or item[5] or item[0] in copied)
    )


@cache
def _copied_kinds() -> frozenset[str]:
    """Those whose items hold the record's text before and after."""
    return frozenset(kind_of(model) for model in record_models() if not model.append_only)


def _texts_agree(previous: str, current: str, before: str, after: str) -> bool:
    if not (before or after):
        return previous == current
    return (before and canonical.digest(before), after and canonical.digest(after)) == (previous, current)


def _rows(model: type[Record], only: list[int] | None) -> Iterator[tuple[int, str]]:
    """A row that cannot be read has the empty text, which matches no digest."""
    wrong = set() if only else misshapen(model)
    for ids in batches(sorted(only) if only else model._base_manager.order_by("pk").values_list("pk", flat=True)):
        rows = read_around_damage(lambda some: snapshots(model, some), ids, lambda pk: (pk, ""))
        yield from ((pk, "" if pk in wrong else text) for pk, text in rows) if wrong else rows


def _record_faults(model: type[Record], only: list[int] | None = None) -> Iterator[Fault]:
    """Walk the trail's items and the table's rows side by side, both in the order of ids."""
    kind = kind_of(model)
    chosen = {"record_id__in": only} if only else {"record_id__range": ANY_ID}
    items = Item.objects.filter(kind=kind, **chosen).order_by("record_id", "pk")
    rows = _rows(model, only)
    row = next(rows, None)
    logged = items.values_list("record_id", "previous", "digest", "after").iterator(BATCH)
    for record_id, history in groupby(logged, itemgetter(0)):
        while row and row[0] < record_id:
            yield Fault(FaultType.INSERTED, kind, row[0])
            row = next(rows, None)
        expected, last_text = "", ""
        for _id, previous, current, after in history:
            # A later, honest edit must not cover up a change that was made behind the application's back.
            if previous != expected:
                yield Fault(FaultType.EDITED if expected else FaultType.INSERTED, kind, record_id)
            expected, last_text = current, after or last_text
        if row and row[0] == record_id:
            if canonical.digest(row[1]) != expected:
                found = FaultType.EDITED if expected else FaultType.INSERTED
                yield Fault(found, kind, record_id, detail=_differing_columns(last_text, row[1]))
            row = next(rows, None)
        elif expected:
            yield Fault(FaultType.REMOVED, kind, record_id)
    while row:
        yield Fault(FaultType.INSERTED, kind, row[0])
        row = next(rows, None)


def _differing_columns(logged: str, found: str) -> str:
    try:
        was, now = json.loads(logged), json.loads(found)
        names = sorted(name for name in was.keys() | now.keys() if was.get(name) != now.get(name))
    except (ValueError, AttributeError, TypeError):
        return ""
    return "; ".join(f"{name}: {was.get(name, '–')!s:.80} → {now.get(name, '–')!s:.80}" for name in names)
