"""The decision rules. Each has one module here, which is found without being listed."""

from conformity.engine.modules import modules_of
from conformity.engine.rules.rule import NAMED_RULES, RULES, Rule, parse_rule

modules_of(__name__)

__all__ = ["NAMED_RULES", "RULES", "Rule", "parse_rule"]
