"""Form 1, which release 0.1.0 wrote. It is frozen."""

from datetime import date
from decimal import Decimal

from conformity.engine import codes
from conformity.engine.forms.form import REQUIRED, Form
from conformity.engine.judgements import Conversion, Judgement, Member, Requirement
from conformity.engine.limits import Limit, Term
from conformity.engine.measurements import Measurement
from conformity.engine.parameters import Equivalent
from conformity.engine.rules import Rule
from conformity.engine.uncertainty import Uncertainty, UncertaintyRange
from conformity.engine.values import Value

NAME, TEXT, FLAG, NUMBER = (str, REQUIRED), (str, ""), (bool, False), (Decimal, None)

FORM_1 = Form(
    1,
    {
        Uncertainty: {
            "amount": (Decimal, REQUIRED),
            "form": (codes.UncertaintyForm, "absolute"),
            "k": (Decimal, "2"),
            "dof": NUMBER,
        },
        UncertaintyRange: {"uncertainty": (Uncertainty, REQUIRED), "lower": NUMBER, "upper": NUMBER},
        Value: {
            "kind": (codes.ValueKind, REQUIRED),
            "number": NUMBER,
            "answer": TEXT,
            "inclusive": FLAG,
            "uncertainty": (Uncertainty, None),
        },
        Term: {"parameter": NAME, "weight": (Decimal, "1"), "divisor": (Decimal, "1"), "unit": TEXT},
        Limit: {
            **dict.fromkeys(["parameter", "name", "cas", "unit", "text", "condition", "tier"], TEXT),
            **dict.fromkeys(["sum_of_class", "each_of_class", "reference", "remark"], TEXT),
            **dict.fromkeys(["lower", "upper", "reference_oxygen", "max_uncertainty"], NUMBER),
            **dict.fromkeys(["lower_strict", "upper_strict"], FLAG),
            **dict.fromkeys(["valid_from", "valid_to"], (date, None)),
            "kind": (codes.Kind, "quantity"),
            "condition_parts": ([str], ()),
            "sum_of": ([Term], ()),
            "censored_members": (codes.CensoredMembers, "zero"),
            "allowed_exceedances": (int, None),
            "max_uncertainty_percent": NUMBER,
            "binding": (codes.Binding, "limit"),
        },
        Equivalent: {"parameter": NAME, "numerator": (Decimal, REQUIRED), "denominator": (Decimal, REQUIRED)},
        Member: {"term": (Term, REQUIRED), "equivalent": (Equivalent, None)},
        Requirement: {
            "parameter": NAME,
            "limit": (Limit, REQUIRED),
            "rule": (Rule, REQUIRED),
            "rule_source": (codes.RuleSource, "chosen"),
            "obstacle": (codes.Reason, None),
            "alongside": ([Limit], ()),
            "equivalent": (Equivalent, None),
            "members": ([Member], ()),
            "missing": ([str], ()),
        },
        Measurement: {
            **dict.fromkeys(["reporting_limit", "counting_limit", "oxygen", "reference_oxygen"], NUMBER),
            "parameter": NAME,
            "value": (Value, REQUIRED),
            "unit": TEXT,
            "uncertainty": (Uncertainty, None),
            "ref": (object, None),
            "limit": (Limit, None),
            "rule": (Rule, None),
            "conditions": ([str], ()),
            "date": (date, None),
            "method_uncertainty": ([UncertaintyRange], ()),
            "oxygen_corrected": FLAG,
        },
        Conversion: {
            "kind": (codes.ConversionKind, REQUIRED),
            "source": NAME,
            "target": NAME,
            "numerator": (Decimal, REQUIRED),
            "denominator": (Decimal, "1"),
            "offset": (Decimal, "0"),
        },
        Judgement: {
            **dict.fromkeys(["guard_band", "acceptance_lower", "acceptance_upper", "rounded"], NUMBER),
            **dict.fromkeys(["probability_of_conformity", "risk"], (float, None)),
            "verdict": (codes.Verdict, REQUIRED),
            "reason": (codes.Reason, None),
            "value": (Value, {"kind": "empty"}),
            "unit": TEXT,
            "uncertainty": (Uncertainty, None),
            "flags": ([codes.Flag], ()),
            "conversions": ([Conversion], ()),
            "case": (int, None),
            "exceeded": ([Limit], ()),
            "contributions": ([Decimal], ()),
        },
    },
)
