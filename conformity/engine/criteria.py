"""What samples are judged by, and the requirement that follows from it for each result."""

import datetime
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from conformity.engine.codes import Reason, RuleSource
from conformity.engine.comparing.numeric import SIMPLE
from conformity.engine.judgements import Requirement
from conformity.engine.parameters import Catalog
from conformity.engine.rules import Rule
from conformity.engine.specifications import Specification

_NO_SPECIFICATION, _NO_CATALOG = Specification(), Catalog()


@dataclass(frozen=True, slots=True)
class Scope:
    """Which results an agreed statement covers."""

    covers: Callable[[str], bool]  # whether the parameter gets a verdict of its own
    needs: Callable[[str], bool]  # whether it does, or is part of a sum that does
    accredited_only: bool = False


class Pick(NamedTuple):
    """What a result of some name meets."""

    slug: str | None  # none if the name is unknown
    requirement: Requirement
    conditions: frozenset[str]  # those under which the limit was picked
    sums: tuple[str, ...]  # those that it may be part of


class Criteria:
    """A specification with the rules chosen for it. One serves any number of samples, and picks each limit once."""

    def __init__(
        self,
        specification: Specification | None = None,
        catalog: Catalog | None = None,
        rule: Rule | None = None,
        rules: Mapping[str, Rule] | None = None,
        scope: Scope | None = None,
    ) -> None:
        """``rules`` are those of single parameters. With no ``scope``, the statement covers everything."""
        self.specification, self.rule, self.scope = specification or _NO_SPECIFICATION, rule, scope
        self.index = self.specification.index(catalog or _NO_CATALOG)
        self.rules = {self.index.identify(name) or name: each for name, each in (rules or {}).items()}
        for each in filter(None, (rule, *self.rules.values())):
            self.specification.check_rule(each)
        self._period_of = cache(self.index.period_of)
        self._picks: dict[tuple[object, ...], Pick] = {}

    def pick(
        self,
        name: str,
        date: datetime.date,
        conditions: tuple[str, ...] = (),
        own_conditions: tuple[str, ...] = (),
        own_rule: Rule | None = None,
    ) -> Pick:
        """A result's own conditions hold beside its sample's, and take their place only where the two conflict."""
        key = name, self._period_of(date), conditions, own_conditions, own_rule and own_rule.label
        pick = self._picks.get(key)
        if pick is None:
            pick = self._pick(name, date, (*conditions, *own_conditions), own_rule)
            if own_conditions and pick.requirement.obstacle is Reason.AMBIGUOUS_LIMIT:
                alone = self._pick(name, date, own_conditions, own_rule)
                # A row for no condition at all would pass over the sample's, with which these had no quarrel.
                if alone.requirement.limit is not None and alone.requirement.limit.condition:
                    pick = alone
            self._picks[key] = pick
        return pick

    def _pick(self, name: str, date: datetime.date, conditions: Iterable[str], own_rule: Rule | None) -> Pick:
        met = frozenset(self.specification.check_conditions(conditions))
        slug = self.index.identify(name)
        if slug is None:
            # With no specification there is no limit that a misspelt name could have missed.
            reason = Reason.NO_LIMIT if self.specification is _NO_SPECIFICATION else Reason.UNKNOWN_PARAMETER
            return Pick(None, Requirement(name, None, *self._rule_for(own_rule, name), reason), met, ())
        rows, equivalent = self.index.pick(slug, date, met)
        judged_as = slug if equivalent is None else equivalent.parameter
        chosen = self._rule_for(own_rule, slug, judged_as)
        if isinstance(rows, Reason):
            requirement = Requirement(slug, None, *chosen, rows)
        else:
            if rows[0].each_of_class:
                chosen = self._rule_for(own_rule, slug, self.index.slug_of(rows[0].parameter))
            requirement = Requirement(judged_as, rows[0], *chosen, alongside=rows[1:], equivalent=equivalent)
        return Pick(slug, requirement, met, self.index.sums_with(slug))

    def _rule_for(self, own: Rule | None, *slugs: str) -> tuple[Rule, RuleSource]:
        chosen = next((self.rules[slug] for slug in slugs if slug in self.rules), self.rule)
        offered = (own, chosen, self.specification.prescribed_rule, SIMPLE)
        rule, source = next((each, source) for each, source in zip(offered, RuleSource, strict=True) if each)
        self.specification.check_rule(rule)
        return rule, source


def identify(name: str, specification: Specification | None = None, catalog: Catalog | None = None) -> str | None:
    """The slug of the parameter that the specification or the catalog knows by that name."""
    return (specification or _NO_SPECIFICATION).index(catalog or _NO_CATALOG).identify(name)
