"""What a rule's module provides, and the registry that it joins."""

from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from conformity.engine.codes import Verdict

if TYPE_CHECKING:
    from conformity.engine.position import Position
    from conformity.engine.rules.rule import Rule

RULES: dict[str, "Family"] = {}

# The lower and upper acceptance limits; None in their place where no value passes.
Zone = tuple[Decimal | None, Decimal | None] | None


class Family:
    """One way of deciding. Subclassing it in a module of this package registers it."""

    kind: str
    options: tuple[str, ...] = ()
    defaults: Mapping[str, Any] = {}
    logarithmic = True  # whether it can work with a U on the log10 scale

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            RULES[cls.kind] = cls()

    def __repr__(self) -> str:
        return f"<{self.kind}>"

    def needs_uncertainty(self, rule: "Rule") -> bool:
        return True

    def applies(self, rule: "Rule", at: "Position") -> bool:
        """Whether the rule means anything for these limits."""
        return True

    def can_reject(self, rule: "Rule", at: "Position") -> bool:
        """False where a relative U grows so fast that no result, however far out, would fail."""
        return True

    def guard_band(self, rule: "Rule", at: "Position") -> Decimal | None:
        return None

    def decide(self, rule: "Rule", at: "Position") -> Verdict:
        raise NotImplementedError

    def acceptance_zone(self, rule: "Rule", at: "Position") -> Zone:
        raise NotImplementedError

    def worst_risk(self, rule: "Rule", verdict: Verdict, k: Decimal, dof: Decimal | None) -> float | None:
        """The highest specific risk that this verdict can carry at one limit, where the rule sets one."""
        return None
