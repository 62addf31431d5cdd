"""What differs between two specifications."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext

from conformity import engine, library
from conformity.catalog import selectors
from conformity.catalog.limit_texts import LimitText, cell_text, describe
from conformity.catalog.models import Specification
from conformity.pages.validation import label_of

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
_LIKENESSES: tuple[Callable[[engine.Limit], Hashable], ...] = (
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
        waiting: dict[Hashable, list[engine.Limit]] = {}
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
    details = [(label_of(old, name), str(read(old) or ""), str(read(new) or "")) for name, read in _DETAILS.items()]
    return Comparison(
        [change for change in details if change[1] != change[2]],
        changed,
        [describe(limit, catalog) for limit in added],
        [describe(limit, catalog) for limit in removed],
        len(pairs) - len(changed),
    )


def _changes(before: engine.Limit, after: engine.Limit) -> list[Change]:
    """Compared as text, since 0.1 and 0.10 are equal as numbers and differ as limits."""
    cells = [(column, cell_text(column, before), cell_text(column, after)) for column in library.COLUMNS.values()]
    return [(capfirst(gettext(column.label)), old, new) for column, old, new in cells if old != new]
