"""The gathered records in their canonical form, and the way from each to the head of the trail."""

from collections.abc import Iterator

from django.db.models import F

from conformity.audits.evidence import layout
from conformity.batching import BATCH, batches
from conformity.contracts.models import Agreement, Order
from conformity.imports.models import Import
from conformity.trail import canonical
from conformity.trail.models import Entry, Item
from conformity.trail.ownership import kinds_under
from conformity.trail.records import Record
from conformity.trail.snapshots import kind_of, snapshots


def records_with_proofs(records: dict[type[Record], set[int]], *, keep_back: bool) -> Iterator[tuple[str, str]]:
    """Each member's path and text."""
    numbers: set[int] = set()
    contracted = {kind_of(model) for owner in (Order, Agreement) for model in (owner, *kinds_under(owner))}
    # The other kinds are the laboratory's own, and shared by all.
    of_a_client = contracted | {kind_of(Import)}
    for model, ids in records.items():
        kind = kind_of(model)
        for batch in batches(sorted(ids)):
            texts = dict(snapshots(model, batch))
            yield from ((layout.record_path(kind, pk), text) for pk, text in texts.items())
            items = Item.objects.filter(kind=kind, record_id__in=batch)
            if kind not in of_a_client:
                # Every sign-in mentions its user, and proves nothing about a sample.
                items = items.exclude(previous=F("digest"))
            numbers.update(items.values_list("entry", flat=True))
            if kind in contracted and not model.append_only:
                for pk, number, text in items.exclude(after="").values_list("record_id", "entry", "after"):
                    if text != texts[pk]:
                        yield layout.record_path(kind, pk, number), text
    shown = {kind_of(model): ids for model, ids in records.items()}
    for batch in batches(sorted(numbers), 500):
        for entry in Entry.objects.filter(number__in=batch).order_by("number"):
            yield from _entry(entry, shown, of_a_client, keep_back)


def _entry(
    entry: Entry, shown: dict[str, set[int]], of_a_client: set[str], keep_back: bool
) -> Iterator[tuple[str, str]]:
    items = list(entry.items.order_by("pk").values_list("kind", "record_id", "previous", "digest"))
    digests, lines, kinds = canonical.item_digests(entry.salt, items), [], []
    for digest, (kind, pk, previous, current) in zip(digests, items, strict=True):
        if pk in shown.get(kind, ()):
            salt = canonical.item_salt(entry.salt, kind, pk)
            lines.append(f"{digest} {salt} {kind} {pk} {previous or layout.NONE} {current or layout.NONE}\n")
            kinds.append(kind)
        else:
            lines.append(f"{digest}\n")
    yield layout.entry_path(entry.number), canonical.entry_text(entry.header(), digests)
    yield layout.entry_path(entry.number, "items.txt"), "".join(lines)
    if not keep_back or (len(kinds) == len(items) and of_a_client.intersection(kinds)):
        yield layout.entry_path(entry.number, "remarks.json"), canonical.to_text(entry.remarks())


def chain() -> Iterator[bytes]:
    """The whole chain, so that any earlier checkpoint can be looked up. It is nothing but hashes."""
    rows = Entry.objects.order_by("number").values_list("number", "digest", "hash").iterator(BATCH)
    for batch in batches(rows):
        yield "".join(f"{number} {digest} {link}\n" for number, digest, link in batch).encode()
