from collections.abc import Iterable

from django.db.models import Model, Q, QuerySet

from conformity.trail.models import Entry, Item
from conformity.trail.snapshots import kind_of


def head() -> Entry | None:
    """The last entry. Its hash is the checkpoint that reports, backups and evidence packs carry."""
    return Entry.objects.order_by("-number").first()


def items_of(records: Iterable[Model]) -> QuerySet[Item]:
    ids: dict[str, list[int]] = {}
    for record in records:
        ids.setdefault(kind_of(record), []).append(record.pk)
    covered = Q(pk__in=[])
    for kind, record_ids in ids.items():
        covered |= Q(kind=kind, record_id__in=record_ids)
    return Item.objects.filter(covered)


def history(records: Iterable[Model], parts: Iterable[QuerySet[Model]] = ()) -> QuerySet[Entry]:
    """The entries that cover any of these records, oldest first. Those in ``parts`` are not loaded for it."""
    of_parts = [Item.objects.filter(kind=kind_of(each.model), record_id__in=each).values("entry") for each in parts]
    numbers = items_of(records).values("entry").union(*of_parts, all=True)
    return Entry.objects.filter(number__in=numbers).select_related("user").order_by("number")
