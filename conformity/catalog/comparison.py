"""What differs between two specifications."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.text import capfirst

from conformity import engine, library, statements
from conformity.catalog import selectors
from conformity.catalog.limit_texts import LimitText, describe
from conformity.catalog.models import Limit, Specification

#: A label, the old value and the new one.
Change = tuple[str, str, str]

_DETAILS: dict[str, Callable[[Specification], object]] = {
    "title": lambda each: each.local_title,
    "subject": lambda each: each.get_subject_display(),
    "legal_reference": lambda each: each.local_reference,
    "client": lambda each: each.client,
    "prescribed_rule": lambda each: each.prescribed_rule,
    "forbidden_rules": lambda each: "; ".join(each.forbidden_names),
    "reference_conditions": lambda each: each.reference_conditions,
    "source": lambda each: each.local_source,
    "cautions": lambda each: " ".join(each.local_cautions),
}
# Rows are paired by the first of these that they agree in, so that a changed date or condition reads as a change.
_LIKENESSES: tuple[Callable[[engine.Limit], Any], ...] = (
    lambda limit: tuple(library.limit_to_row(limit).values()),
    lambda limit: (limit.parameter, limit.condition, limit.tier, limit.binding, limit.valid_from),
    lambda limit: (limit.parameter, limit.condition, limit.tier),
    lambda limit: limit.parameter,
)


@dataclass(frozen=True)
class Comparison:
    details: list[Change]
    changed: list[tuple[LimitText, list[Change]]]
    added: list[LimitText]
    removed: list[LimitText]
    unchanged: int


def compare(old: Specification, new: Specification) -> Comparison:
    catalog = selectors.engine_catalog()
    removed, added = (list(selectors.engine_specification(each).limits) for each in (old, new))
    pairs = []
    for likeness in _LIKENESSES:
        waiting: dict[Any, list[engine.Limit]] = {}
        for limit in removed:
            waiting.setdefault(likeness(limit), []).append(limit)
        unpaired = []
        for limit in added:
            if candidates := waiting.get(likeness(limit)):
                pairs.append((candidates.pop(0), limit))
            else:
                unpaired.append(limit)
        removed, added = [limit for rest in waiting.values() for limit in rest], unpaired
    changed = [(describe(after, catalog), changes) for before, after in pairs if (changes := _changes(before, after))]
    return Comparison(
        _differing(Specification, *({name: read(each) for name, read in _DETAILS.items()} for each in (old, new))),
        changed,
        [describe(limit, catalog) for limit in added],
        [describe(limit, catalog) for limit in removed],
        len(pairs) - len(changed),
    )


def _changes(before: engine.Limit, after: engine.Limit) -> list[Change]:
    return _differing(Limit, _in_words(before), _in_words(after))


def _in_words(limit: engine.Limit) -> dict[str, Any]:
    """Written as text, since 0.1 and 0.10 are equal as numbers and differ as limits."""
    row: dict[str, Any] = library.limit_to_row(limit)
    for name in ("kind", "binding", "censored_members"):
        row[name] = dict(_field(Limit, name).flatchoices).get(row[name], "")
    for name in ("condition", "tier", "text"):
        row[name] = library.phrase(row[name])
    for name in ("lower", "upper", "reference_oxygen", "max_uncertainty_percent", "max_uncertainty"):
        row[name] = statements.format_number(row[name])
    for name in ("valid_from", "valid_to"):
        row[name] = row[name] and statements.format_date(getattr(limit, name))
    return row


def _differing(model: Any, old: dict[str, Any], new: dict[str, Any]) -> list[Change]:
    return [
        (str(capfirst(_field(model, name).verbose_name)), str(old[name] or ""), str(new[name] or ""))
        for name in old
        if old[name] != new[name]
    ]


def _field(model: Any, name: str) -> Any:
    return model._meta.get_field(name)
