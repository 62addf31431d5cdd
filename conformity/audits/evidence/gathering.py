"""Everything that some samples rest on, found by following their records' references and parts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from conformity.accounts.models import Laboratory
from conformity.audits.evidence.scope import files_of_others
from conformity.batching import batches
from conformity.samples.models import Sample
from conformity.trail.models import StoredFile
from conformity.trail.ownership import members_of
from conformity.trail.records import Record


def gather(sample_ids: Iterable[int], clients: set[int] | None) -> dict[type[Record], set[int]]:
    """The ids of each model's records. Files that other clients have a share in are left out."""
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
