"""Records in their canonical form, read from the database. Logging and verifying both read through here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.apps import apps

from conformity.trail.canonical import record_text

BATCH = 5000


def record_models() -> list[Any]:
    """Every model whose rows the trail vouches for."""
    return [model for model in apps.get_models() if hasattr(model, "untracked") and not model._meta.proxy]


def kind_of(model: Any) -> str:
    return str(model._meta.concrete_model._meta.label_lower)


def snapshots(model: Any, ids: Iterable[int]) -> Iterator[tuple[int, str]]:
    """The id and canonical text of each of these records that exists, in the order of ids."""
    names = [field.attname for field in model._meta.concrete_fields if field.name not in model.untracked]
    relations = [field.name for field in model._meta.many_to_many if field.name not in model.untracked]
    remaining = iter(sorted(ids))
    while batch := list(islice(remaining, BATCH)):
        unbroken = batch[-1] - batch[0] + 1 == len(batch)
        rows = model._base_manager.filter(**{"pk__range": (batch[0], batch[-1])} if unbroken else {"pk__in": batch})
        related: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for name in relations:
            for pk, other in rows.filter(**{f"{name}__isnull": False}).values_list("pk", name):
                related[pk][name].append(other)
        for pk, *values in rows.order_by("pk").values_list("pk", *names):
            lists = [(name, sorted(others)) for name, others in related.get(pk, {}).items()]
            yield pk, record_text([*zip(names, values, strict=True), *lists])
