"""A set of limits, with the conditions it knows and the rules it prescribes or forbids."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from conformity.engine.limits import Limit
from conformity.engine.parameters import Catalog, name_key
from conformity.engine.picking import Index
from conformity.engine.rules import Rule
from conformity.language import gettext as _
from conformity.refusal import Refusal


@dataclass(frozen=True, slots=True)
class Specification:
    name: str = ""
    limits: tuple[Limit, ...] = ()
    conditions: tuple[str, ...] = ()  # those that the rows name are added
    prescribed_rule: Rule | None = None
    forbidden_rules: tuple[str, ...] = ()  # a rule, a named rule or an option: guarded-rejection, prove=nonconformity
    title: str = ""
    _indexes: dict[Catalog, Index] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        named = (each for limit in self.limits for each in (limit.condition, *limit.condition_parts) if each)
        object.__setattr__(self, "conditions", tuple(dict.fromkeys((*self.conditions, *named))))

    def index(self, catalog: Catalog) -> Index:
        """Its rows by that catalog's parameters. It is built once, until another catalog is given."""
        index = self._indexes.get(catalog)
        if index is None:
            index = Index(self.limits, catalog)
            object.__setattr__(self, "_indexes", {catalog: index})
        return index

    def allows(self, rule: Rule) -> bool:
        prescribed = self.prescribed_rule is None or rule.same_as(self.prescribed_rule)
        return prescribed and not any(rule.matches(each) for each in self.forbidden_rules)

    def check_rule(self, rule: Rule) -> None:
        if self.allows(rule):
            return
        names = {"specification": self.title or self.name, "rule": rule, "prescribed": self.prescribed_rule}
        if self.prescribed_rule is not None:
            message = _("%(specification)s prescribes the rule %(prescribed)s. Use it in place of %(rule)s.")
        else:
            message = _("%(specification)s does not allow the rule %(rule)s. Choose another rule.")
        raise Refusal(message % names)

    def check_conditions(self, conditions: Iterable[str]) -> tuple[str, ...]:
        """The conditions as the specification spells them. One that it does not list is refused."""
        listed = {name_key(each): each for each in self.conditions}
        found = []
        for condition in conditions:
            if name_key(condition) not in listed:
                names = {"condition": condition, "listed": "; ".join(self.conditions)}
                if listed:
                    message = _("The specification has no condition “%(condition)s”. Choose from: %(listed)s.")
                else:
                    message = _("The specification has no conditions. Leave out “%(condition)s”.")
                raise Refusal(message % names)
            found.append(listed[name_key(condition)])
        return tuple(found)
