"""Records in their canonical form. Logging and verifying both go through here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.apps import apps

from conformity.batching import batches
from conformity.trail.canonical import record_text
from conformity.trail.reading import among


def record_models() -> list[Any]:
    """Every model whose rows the trail vouches for."""
    return [model for model in apps.get_models() if hasattr(model, "untracked") and not model._meta.proxy]


def kind_of(model: Any) -> str:
    return str(model._meta.concrete_model._meta.label_lower)


def snapshots(model: Any, ids: Iterable[int]) -> Iterator[tuple[int, str]]:
    """The id and canonical text of each of these records that exists, in the order of ids."""
    names = _tracked(model)
    key = names.index(model._meta.pk.attname)
    relations = [field.name for field in model._meta.many_to_many if field.name not in model.untracked]
    for batch in batches(sorted(ids)):
        rows = model._base_manager.filter(among("pk", batch))
        related: dict[int, list[tuple[str, list[int]]]] = defaultdict(list)
        for name in relations:
            pairs = rows.filter(**{f"{name}__isnull": False}).order_by("pk").values_list("pk", name)
            for pk, own in groupby(pairs, itemgetter(0)):
                related[pk].append((name, sorted(other for _pk, other in own)))
        for row in rows.order_by("pk").values_list(*names):
            yield row[key], record_text([*zip(names, row, strict=True), *related.get(row[key], ())])


def _tracked(model: Any) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields if field.name not in model.untracked]
