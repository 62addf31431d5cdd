"""Everything that some samples rest on, found by following their records' references."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from conformity.accounts.models import Laboratory
from conformity.audits.evidence.scope import files_of_others
from conformity.batching import batches
from conformity.imports.models import Import
from conformity.samples.models import Sample
from conformity.trail.models import StoredFile
from conformity.trail.snapshots import kind_of

#: The records that belong to a record although it does not refer to them.
PARTS = {
    "samples.sample": ("revisions", "start", "results", "evaluations", "verdicts", "reported"),
    "samples.result": ("sign_offs",),
    "samples.evaluation": ("supersession",),
    "reports.report": ("amendment", "withdrawal", "dispatches"),
    "contracts.order": ("deviations",),
    "contracts.agreement": ("lines", "acceptance"),
    "contracts.agreementline": ("parameter_rules",),
    "catalog.specification": ("limits",),
    "catalog.method": ("parameters",),
    "catalog.procedure": ("offers", "defaults", "wordings"),
}


def gather(sample_ids: Iterable[int], clients: set[int] | None) -> dict[Any, set[int]]:
    """The ids of each model's records. Files that other clients have a share in are left out."""
    withheld = set() if clients is None else files_of_others(clients)
    found: dict[Any, set[int]] = defaultdict(set)
    waiting: dict[Any, set[Any]] = defaultdict(set, {Sample: set(sample_ids), Laboratory: {1}})
    while waiting:
        model, ids = waiting.popitem()
        for batch in batches(sorted(ids - found[model] - {None})):
            rows = model._base_manager.filter(pk__in=batch)
            if model is StoredFile:
                batch = [pk for pk, sha256 in rows.values_list("pk", "sha256") if sha256 not in withheld]
                rows = rows.filter(pk__in=batch)
                waiting[Import].update(Import.objects.filter(file__in=batch).values_list("pk", flat=True))
            found[model].update(rows.values_list("pk", flat=True))
            own = [
                each for each in model._meta.concrete_fields if each.is_relation and each.name not in model.untracked
            ]
            for field in (*own, *map(model._meta.get_field, PARTS.get(kind_of(model), ()))):
                waiting[field.related_model].update(rows.order_by().values_list(field.name, flat=True).distinct())
    return {model: ids for model, ids in found.items() if ids}
