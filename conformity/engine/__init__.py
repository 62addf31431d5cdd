"""Values, units, limits, rules and risk: pure functions on frozen records. Every verdict is decided here."""

from conformity.engine.codes import (
    Binding,
    CensoredMembers,
    ConversionKind,
    Flag,
    Kind,
    Reason,
    RuleSource,
    UncertaintyForm,
    ValueKind,
    Verdict,
)
from conformity.engine.deciding import acceptance_limits
from conformity.engine.judgements import ENGINE_VERSION, Conversion, Judgement, Member, Requirement, SampleJudgement
from conformity.engine.judging import judge, sample_verdict
from conformity.engine.limits import Limit, Term, check_oxygen, parse_bound, parse_limit
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import AmbiguousNumber, DecimalMark, parse_number, plain
from conformity.engine.parameters import Catalog, Equivalent, Parameter, name_key
from conformity.engine.rules import NAMED_RULES, RULES, Rule, parse_rule
from conformity.engine.samples import identify, judge_sample, pick
from conformity.engine.specifications import Specification
from conformity.engine.storage import (
    differences,
    dump_inputs,
    dump_outputs,
    inputs_text,
    measurements_text,
    outputs_text,
    replay,
    restore,
)
from conformity.engine.uncertainty import Uncertainty, UncertaintyRange, parse_uncertainty, uncertainty_for
from conformity.engine.units import is_count_unit, is_known_unit, unit_conversion
from conformity.engine.values import EMPTY, Value, parse_value, unreadable
from conformity.engine.words import ANSWERS, answer_in

__all__ = [
    "ANSWERS",
    "EMPTY",
    "ENGINE_VERSION",
    "NAMED_RULES",
    "RULES",
    "AmbiguousNumber",
    "Binding",
    "Catalog",
    "CensoredMembers",
    "Conversion",
    "ConversionKind",
    "DecimalMark",
    "Equivalent",
    "Flag",
    "Judgement",
    "Kind",
    "Limit",
    "Measurement",
    "Member",
    "Parameter",
    "Reason",
    "Requirement",
    "Rule",
    "RuleSource",
    "SampleJudgement",
    "Specification",
    "Term",
    "Uncertainty",
    "UncertaintyForm",
    "UncertaintyRange",
    "Value",
    "ValueKind",
    "Verdict",
    "acceptance_limits",
    "answer_in",
    "check_oxygen",
    "differences",
    "dump_inputs",
    "dump_outputs",
    "identify",
    "inputs_text",
    "is_count_unit",
    "is_known_unit",
    "judge",
    "judge_sample",
    "measurements_text",
    "name_key",
    "outputs_text",
    "parse_bound",
    "parse_limit",
    "parse_number",
    "parse_rule",
    "parse_uncertainty",
    "parse_value",
    "pick",
    "plain",
    "replay",
    "restore",
    "sample_verdict",
    "uncertainty_for",
    "unit_conversion",
    "unreadable",
]
