"""Which of a specification's rows apply to a result."""

import datetime
from collections.abc import Sequence

from conformity.engine.codes import Binding, Reason
from conformity.engine.limits import Limit
from conformity.engine.parameters import Catalog, Equivalent, name_key

Rows = tuple[Limit, ...] | Reason
# A table with no column for tiers names them as conditions; they apply together (Directive 2003/10/EC, article 3).
_TIERS = ("exposure limit value", "exposure action value")


class Index:
    """A specification's rows by parameter, with every name that leads to them."""

    def __init__(self, limits: Sequence[Limit], catalog: Catalog) -> None:
        self.catalog = catalog
        self.rows: dict[str, list[Limit]] = {}
        self.class_rows: dict[str, list[Limit]] = {}
        self.sums_of: dict[str, list[str]] = {}
        self.open_sums: dict[str, list[str]] = {}
        self._parts = {each.condition: each.condition_parts for each in limits if each.condition_parts}
        self._dated = [each for each in limits if each.valid_from or each.valid_to]
        self._slugs: dict[str, set[str]] = {}
        self._names: dict[str, set[str]] = {}
        for limit in limits:
            slug = self._adopt(limit.parameter)
            self.rows.setdefault(slug, []).append(limit)
            for name in filter(None, (limit.name, limit.cas)):
                self._names.setdefault(name_key(name), set()).add(slug)
            if limit.each_of_class:
                self.class_rows.setdefault(limit.each_of_class, []).append(limit)
            if limit.sum_of_class:
                self.open_sums.setdefault(limit.sum_of_class, []).append(slug)
            for term in limit.sum_of:
                self.sums_of.setdefault(self._adopt(term.parameter), []).append(slug)

    def slug_of(self, written: str) -> str:
        """The slug of a parameter that the specification itself names."""
        known = self.catalog.find(written)
        return written if known is None else known.slug

    def _adopt(self, written: str) -> str:
        slug = self.slug_of(written)
        self._slugs.setdefault(name_key(written), set()).add(slug)
        return slug

    def identify(self, name: str) -> str | None:
        """The slug of the one parameter so named. Of several, the one that the specification limits is meant."""
        if name in self.rows or self.catalog.get(name):
            return name
        key = name_key(name)
        known = {each.slug for each in self.catalog.candidates(name)}
        limited = set(filter(self._covers, known))
        uncatalogued = {each for each in self._slugs.get(key, ()) if not self.catalog.get(each)}
        # An act's own name comes before a conversion: where it says Nitrate and means as N, so does the result.
        found = uncatalogued or (known & self.rows.keys()) or self._names.get(key) or limited
        if not found and name.isupper() and any(self._covers(each.slug) for each in self.catalog.namesakes(name)):
            return None  # CO in a file of capitals may be the cobalt that is limited
        found = found or known
        return next(iter(found)) if len(found) == 1 else None

    def _covers(self, slug: str) -> bool:
        forms = {slug, *(each.parameter for each in self.catalog.equivalents(slug))}
        in_class = any(each in self.class_rows for each in self.classes(slug))
        return in_class or bool(forms & self.rows.keys() or self.sums_with(slug))

    def classes(self, slug: str) -> tuple[str, ...]:
        known = self.catalog.get(slug)
        return () if known is None else known.classes

    def sums_with(self, slug: str) -> tuple[str, ...]:
        """The sums that a result for this parameter may be part of."""
        forms = (slug, *(each.parameter for each in self.catalog.equivalents(slug)))
        closed = (total for form in forms for total in self.sums_of.get(form, ()))
        return tuple(
            dict.fromkeys((*closed, *(total for each in self.classes(slug) for total in self.open_sums.get(each, ()))))
        )

    def period_of(self, date: datetime.date) -> tuple[bool, ...]:
        """The same for all days on which the same rows are valid."""
        return tuple(each.valid_on(date) for each in self._dated)

    def pick(self, slug: str, date: datetime.date, conditions: frozenset[str]) -> tuple[Rows, Equivalent | None]:
        """The rows that apply together, the deciding one first, and the factor that leads to them."""
        # Where a condition holds, so does each of its parts: bottled still water is bottled water.
        conditions = conditions.union(*(self._parts.get(each, ()) for each in conditions))
        own = _choose(self.rows.get(slug, ()), date, conditions)
        if isinstance(own, tuple) and own[0].binding is not Binding.ACTION:
            return own, None
        if own is Reason.NO_LIMIT:
            for equivalent in self.catalog.equivalents(slug):
                rows = _choose(self.rows.get(equivalent.parameter, ()), date, conditions)
                if rows is not Reason.NO_LIMIT:
                    return rows, equivalent
        if own is Reason.AMBIGUOUS_LIMIT:
            return own, None
        of_class = [row for each in self.classes(slug) for row in self.class_rows.get(each, ())]
        return _choose([*of_class, *self.rows.get(slug, ())], date, conditions), None


def _choose(rows: Sequence[Limit], date: datetime.date, conditions: frozenset[str]) -> Rows:
    valid = [row for row in rows if row.valid_on(date)]
    if not valid:
        return Reason.NO_LIMIT
    met = [row for row in valid if _is_met(row, conditions)]
    actions = [row for row in met if row.binding is Binding.ACTION]
    binding = [row for row in met if row.binding is not Binding.ACTION]
    if not binding:
        needs_condition = not actions or any(row.binding is not Binding.ACTION for row in valid)
        return Reason.AMBIGUOUS_LIMIT if needs_condition else tuple(actions)
    standing = [row for row in binding if not any(_replaces(other, row) for other in binding)]
    chosen: dict[tuple[bool, str, bool], Limit] = {}
    for row in standing:
        rival = chosen.setdefault((row.binding is Binding.INDICATOR, row.tier, not row.is_numeric), row)
        if _demand(rival) != _demand(row):
            return Reason.AMBIGUOUS_LIMIT
    return (*(chosen[key] for key in sorted(chosen)), *actions)


def _is_met(row: Limit, conditions: frozenset[str]) -> bool:
    if not _needs(row):
        return True
    return row.condition in conditions or (bool(row.condition_parts) and conditions.issuperset(row.condition_parts))


def _needs(row: Limit) -> set[str]:
    if row.condition.endswith(_TIERS):
        return set()
    return set(filter(None, row.condition_parts or (row.condition,)))


def _replaces(one: Limit, other: Limit) -> bool:
    """The narrower case wins, but an indicator never sets a limit aside, nor a number a requirement in words."""
    outranked = one.binding is Binding.INDICATOR and other.binding is Binding.LIMIT
    alike = one.tier == other.tier and one.is_numeric == other.is_numeric
    return alike and not outranked and _needs(one) > _needs(other)


def _demand(row: Limit) -> tuple[object, ...]:
    bounds = row.lower_text, row.upper_text, row.text, row.unit
    return *bounds, row.sum_of, row.sum_of_class, row.reference_oxygen
