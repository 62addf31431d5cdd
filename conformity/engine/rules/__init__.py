"""The decision rules. Each has one module here, which is found without being listed."""

import importlib
import pkgutil

from conformity.engine.rules.family import RULES
from conformity.engine.rules.rule import NAMED_RULES, Rule, parse_rule

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

__all__ = ["NAMED_RULES", "RULES", "Rule", "parse_rule"]
