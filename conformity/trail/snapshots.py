"""Records in their canonical form. Logging and verifying both go through here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.apps import apps

from conformity.batching import batches
from conformity.trail.canonical import record_texts
from conformity.trail.reading import among


def record_models() -> list[Any]:
    """Every model whose rows the trail vouches for."""
    return [model for model in apps.get_models() if hasattr(model, "untracked") and not model._meta.proxy]


def kind_of(model: Any) -> str:
    return str(model._meta.concrete_model._meta.label_lower)


def snapshots(model: Any, ids: Iterable[int]) -> Iterator[tuple[int, str]]:
    """The id and canonical text of each of these records that exists, in the order of ids."""
    names = _tracked(model)
    relations = [field.name for field in model._meta.many_to_many if field.name not in model.untracked]
    for batch in batches(sorted(ids)):
        rows = model._base_manager.filter(among("pk", batch))
        by_column = zip(*rows.order_by("pk").values_list(*names), strict=True)
        columns: dict[str, Any] = dict(zip(names, by_column, strict=False))
        keys = columns.get(model._meta.pk.attname, ())
        for name in relations:
            related = defaultdict(list)
            for pk, other in rows.filter(**{f"{name}__isnull": False}).values_list("pk", name):
                related[pk].append(other)
            columns[name] = [sorted(related[pk]) for pk in keys]
        yield from zip(keys, record_texts(columns), strict=True)


def texts_from(model: Any, columns: Mapping[str, Sequence[Any]]) -> list[str]:
    """The same texts from values that are exactly what the database would give back."""
    return record_texts({name: columns[name] for name in _tracked(model)})


def _tracked(model: Any) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields if field.name not in model.untracked]
