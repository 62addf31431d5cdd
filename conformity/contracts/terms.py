"""A line of an agreement in the form that the engine judges by."""

import datetime as dt
from collections.abc import Iterable
from functools import cached_property

from conformity import engine
from conformity.catalog import selectors as catalog
from conformity.contracts.models import AgreementLine, Origin
from conformity.library import parameter_name


class Terms:
    def __init__(self, line: AgreementLine, parameters: engine.Catalog) -> None:
        self.line = line
        self.agreement = line.agreement
        self.catalog = parameters
        self.specification = catalog.engine_specification(line.specification)
        self.rule = line.rule.rule
        self._choices = {
            slug: each for each in line.parameter_rules.all() for slug in self.judged_against([each.parameter])
        }
        self.rules = {slug: each.rule.rule for slug, each in self._choices.items()}

    @cached_property
    def limits(self) -> tuple[engine.Limit, ...]:
        """The specification's rows that the client asked a statement on."""
        return tuple(limit for limit in self.specification.limits if self.covers(limit.parameter))

    @property
    def limits_in_period(self) -> list[engine.Limit]:
        first, last = self.agreement.valid_from, self.agreement.valid_to or dt.date.max
        return [each for each in self.limits if (each.valid_to or first) >= first and (each.valid_from or last) <= last]

    def name_of(self, parameter: str) -> str:
        return parameter_name(parameter, self.catalog) or parameter

    def members_of(self, limit: engine.Limit) -> set[str]:
        """The parameters that a sum is made of."""
        members = {term.parameter for term in limit.sum_of}
        if limit.sum_of_class:
            members |= {each.slug for each in self.catalog if limit.sum_of_class in each.classes}
        return members

    def covers(self, parameter: str) -> bool:
        return not self.line.parameters or parameter in self._agreed

    def needs(self, parameter: str) -> bool:
        """Whether it gets a verdict of its own, or is part of a sum that does."""
        return self.covers(parameter) or parameter in self._summed

    def rule_of(self, parameter: str) -> engine.Rule:
        return self.rules.get(parameter, self.rule)

    def origin_of(self, parameter: str) -> Origin:
        return Origin(self._choices.get(parameter, self.line).rule_origin)

    def left_out(self, parameters: Iterable[str]) -> list[str]:
        """Those that the specification limits but the agreement has no use for."""
        narrowed = parameters if self.line.parameters else ()
        return [each for each in narrowed if not self.needs(each) and each in self._limited]

    def judged_against(self, rows: Iterable[str]) -> set[str]:
        """The parameters judged against these rows: their own, members of their class, and other forms of them."""
        named = set(rows)
        own = {limit.parameter for limit in self.specification.limits}
        classes = {limit.each_of_class for limit in self.specification.limits if limit.parameter in named}
        found = set(named)
        for parameter in self.catalog:
            forms = {each.parameter for each in parameter.conversions}
            if parameter.slug in named:
                found |= forms - own
            elif parameter.slug not in own and (classes.intersection(parameter.classes) or forms & named):
                found.add(parameter.slug)
        return found

    @cached_property
    def _agreed(self) -> set[str]:
        return self.judged_against(self.line.parameters)

    @cached_property
    def _summed(self) -> set[str]:
        return self.judged_against(member for limit in self.limits for member in self.members_of(limit))

    @cached_property
    def _limited(self) -> set[str]:
        return self.judged_against(limit.parameter for limit in self.specification.limits)
