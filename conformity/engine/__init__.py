"""Values, units, limits, rules and risk: pure functions on frozen records. Every verdict is decided here."""

from conformity.engine.codes import (
    Binding,
    CensoredMembers,
    ConversionKind,
    Exclusion,
    Flag,
    Kind,
    Reason,
    RuleSource,
    UncertaintyForm,
    ValueKind,
    Verdict,
)
from conformity.engine.comparing.numeric import acceptance_limits
from conformity.engine.criteria import Criteria, Scope, identify
from conformity.engine.judgements import Conversion, Judgement, Member, Requirement, SampleJudgement, sample_verdict
from conformity.engine.judging import judge
from conformity.engine.limits import Limit, Term, check_oxygen, parse_bound, parse_limit
from conformity.engine.measurements import Measurement, Sample
from conformity.engine.numbers import AmbiguousNumber, DecimalMark, parse_number, plain
from conformity.engine.parameters import Catalog, Equivalent, Parameter, name_key
from conformity.engine.replaying import Cause, Discrepancy, replay, singles_of
from conformity.engine.rules import NAMED_RULES, RULES, Rule, parse_rule
from conformity.engine.samples import evaluate, judge_sample
from conformity.engine.specifications import Specification
from conformity.engine.storage import StoredEvaluation, store
from conformity.engine.uncertainty import Uncertainty, UncertaintyRange, parse_uncertainty, uncertainty_for
from conformity.engine.units import is_count_unit, is_known_unit, unit_conversion
from conformity.engine.values import EMPTY, Value, parse_value, unreadable
from conformity.engine.versions import ENGINE_CORRECTIONS, corrections_since, engine_version, reasons_for
from conformity.engine.words import ANSWERS, answer_in

__all__ = [
    "ANSWERS",
    "EMPTY",
    "ENGINE_CORRECTIONS",
    "NAMED_RULES",
    "RULES",
    "AmbiguousNumber",
    "Binding",
    "Catalog",
    "Cause",
    "CensoredMembers",
    "Conversion",
    "ConversionKind",
    "Criteria",
    "DecimalMark",
    "Discrepancy",
    "Equivalent",
    "Exclusion",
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
    "Sample",
    "SampleJudgement",
    "Scope",
    "Specification",
    "StoredEvaluation",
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
    "corrections_since",
    "engine_version",
    "evaluate",
    "identify",
    "is_count_unit",
    "is_known_unit",
    "judge",
    "judge_sample",
    "name_key",
    "parse_bound",
    "parse_limit",
    "parse_number",
    "parse_rule",
    "parse_uncertainty",
    "parse_value",
    "plain",
    "reasons_for",
    "replay",
    "sample_verdict",
    "singles_of",
    "store",
    "uncertainty_for",
    "unit_conversion",
    "unreadable",
]
