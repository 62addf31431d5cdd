"""Verdicts put into words and pictures, in the active language."""

from conformity.statements.arithmetic import Step, arithmetic
from conformity.statements.emissions import emission_check
from conformity.statements.labels import (
    SHAPES,
    case_label,
    flag_label,
    judged_name,
    reason_label,
    reason_remedy,
    verdict_label,
)
from conformity.statements.numbers import format_date, format_limit, format_number, format_percent
from conformity.statements.parts import Part
from conformity.statements.picture import picture, rule_figure
from conformity.statements.printing import Printed, printed, printed_value, with_bound
from conformity.statements.risk import risk_bound, risk_sentence
from conformity.statements.rules import describe_rule, rule_name
from conformity.statements.statement import Paragraph, Statement, statement
from conformity.statements.wording import SENTENCES, Wording, check_wording, default_sentence, reword

__all__ = [
    "SENTENCES",
    "SHAPES",
    "Paragraph",
    "Part",
    "Printed",
    "Statement",
    "Step",
    "Wording",
    "arithmetic",
    "case_label",
    "check_wording",
    "default_sentence",
    "describe_rule",
    "emission_check",
    "flag_label",
    "format_date",
    "format_limit",
    "format_number",
    "format_percent",
    "judged_name",
    "picture",
    "printed",
    "printed_value",
    "reason_label",
    "reason_remedy",
    "reword",
    "risk_bound",
    "risk_sentence",
    "rule_figure",
    "rule_name",
    "statement",
    "verdict_label",
    "with_bound",
]
