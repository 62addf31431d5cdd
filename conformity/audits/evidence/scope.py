"""Which samples a pack is about, which records it therefore holds, and what it must keep back."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory
from conformity.batching import batches
from conformity.clients.models import Client
from conformity.contracts.models import Agreement, Order
from conformity.imports.models import Import, RowNotTaken
from conformity.refusal import Refusal
from conformity.samples.models import Sample
from conformity.trail.models import StoredFile
from conformity.trail.ownership import kinds_under, members_of
from conformity.trail.records import Record


@dataclass(frozen=True)
class Scope:
    numbers: Sequence[str] = ()
    client: str = ""
    #: Days of sampling, both included.
    first: dt.date | None = None
    last: dt.date | None = None

    def __str__(self) -> str:
        period = f"{self.first or '…'} – {self.last or '…'}" if self.first or self.last else ""
        return ", ".join(filter(None, [self.client, *self.numbers, period]))

    def samples(self) -> QuerySet[Sample]:
        found = Sample.objects.order_by("pk")
        if self.numbers:
            found = found.filter(number__in=self.numbers)
            if unknown := set(self.numbers) - set(found.values_list("number", flat=True)):
                sentence = _("There is no sample %(numbers)s. Give its number as the list of samples shows it.")
                raise Refusal(sentence % {"numbers": ", ".join(sorted(unknown))})
        if self.client:
            if not Client.objects.filter(code=self.client).exists():
                sentence = _("There is no client %(code)s. Give its code as the list of clients shows it.")
                raise Refusal(sentence % {"code": self.client})
            found = found.filter(order__client__code=self.client)
        if self.first:
            found = found.filter(revision__sampled_on__gte=self.first)
        if self.last:
            found = found.filter(revision__sampled_on__lte=self.last)
        if not found.exists():
            raise Refusal(_("No sample fits this choice. Check the client and the dates of sampling."))
        return found

    def clients(self) -> set[int] | None:
        """Those whose affairs the pack may show. A pack of the whole laboratory keeps nothing back."""
        return set(self.samples().values_list("order__client", flat=True)) if self.numbers or self.client else None


def files_of_others(clients: set[int]) -> set[str]:
    """The hashes of files that hold, or may hold, something of any other client (ISO/IEC 17025, 4.2)."""
    found: set[str | None] = set()
    for owner in (Order, Agreement):
        for model, way in kinds_under(owner).items():
            others = model._base_manager.exclude(**{f"{way}__client__in": clients}).order_by()
            for key in (each.name for each in model._meta.fields if each.related_model is StoredFile):
                found.update(others.exclude(**{key: None}).values_list(f"{key}__sha256", flat=True).distinct())
    for client, job, *hashes in Import.objects.values_list(
        "agreement__client", "job", "file__sha256", "sample_file__sha256"
    ):
        if client not in clients or _names_others(job, clients):
            found.update(hashes)
    return {each for each in found if each}


def _names_others(job: int | None, clients: set[int]) -> bool:
    """A row that was refused or passed over leaves no result behind, but is still in the file."""
    others = Sample.objects.exclude(order__client__in=clients)
    cells = {
        text for row in RowNotTaken.objects.filter(job=job).values_list("cells", flat=True) for text in _texts(row)
    }
    return any(others.filter(number__in=some).exists() for some in batches(cells))


def _texts(cells: object) -> Iterator[str]:
    if isinstance(cells, list | dict):
        for each in cells.values() if isinstance(cells, dict) else cells:
            yield from _texts(each)
    else:
        yield str(cells).strip()


def gather(sample_ids: Iterable[int], clients: set[int] | None) -> dict[type[Record], set[int]]:
    """The ids of all that the samples rest on, by model. Files that other clients have a share in are left out."""
    withheld = set() if clients is None else files_of_others(clients)
    found: dict[type[Record], set[int]] = defaultdict(set)
    waiting: dict[type[Record], set[int]] = defaultdict(set, {Sample: set(sample_ids), Laboratory: {1}})
    while waiting:
        model, ids = waiting.popitem()
        for batch in batches(sorted(ids - found[model] - {None})):
            if model is StoredFile:
                hashes = StoredFile.objects.filter(pk__in=batch).values_list("pk", "sha256")
                batch = [pk for pk, sha256 in hashes if sha256 not in withheld]
            found[model].update(model._base_manager.filter(pk__in=batch).values_list("pk", flat=True))
            for other, other_ids in _companions(model, batch):
                waiting[other].update(other_ids)
    return {model: ids for model, ids in found.items() if ids}


def _companions(model: type[Record], ids: list[int]) -> Iterator[tuple[type[Record], Iterable[int]]]:
    """What these records refer to, what has replaced them, and their parts."""
    rows = model._base_manager.order_by()
    for field in model._meta.fields:
        other = field.related_model
        if isinstance(other, type) and issubclass(other, Record) and field.name not in model.untracked:
            yield other, rows.filter(pk__in=ids).values_list(field.name, flat=True).distinct()
            if field.one_to_one and other is model:
                yield model, rows.filter(**{f"{field.name}__in": ids}).values_list("pk", flat=True)
    for part, key in members_of(model):
        if not part.stands_alone:
            yield part, part._base_manager.filter(**{f"{key}__in": ids}).order_by().values_list("pk", flat=True)
