"""A result against a requirement in words."""

from conformity.engine.codes import Reason, ValueKind, Verdict
from conformity.engine.comparing.numeric import flags_of
from conformity.engine.judgements import Judgement, Requirement
from conformity.engine.limits import Limit
from conformity.engine.measurements import Measurement
from conformity.engine.units import is_count_unit, unit_conversion
from conformity.engine.words import NOT_DETECTED, answer_in, fold

_BROKEN_BY = {
    "absent": {"present"},
    "present": {"absent"},
    "acceptable": {"unacceptable", "abnormal change"},
    "unacceptable": {"acceptable"},
    "no abnormal change": {"abnormal change", "unacceptable"},
    "abnormal change": {"no abnormal change"},
}
_BLANKS = {ValueKind.EMPTY: Reason.NO_RESULT, ValueKind.UNREADABLE: Reason.UNREADABLE}


def compare_in_words(one: Measurement, requirement: Requirement, limit: Limit) -> Judgement:
    outcome = _BLANKS.get(one.value.kind) or (_compare(one, limit) if limit.text else Reason.NO_LIMIT)
    if isinstance(outcome, Reason):
        return Judgement(requirement, (one,), Verdict.NOT_EVALUATED, outcome, one.value, one.unit, one.uncertainty)
    return Judgement(requirement, (one,), outcome, None, one.value, one.unit, flags=flags_of(limit))


def _compare(measurement: Measurement, limit: Limit) -> Verdict | Reason:
    required = answer_in(limit.text) or ("absent" if fold(limit.text) in NOT_DETECTED else fold(limit.text))
    if measurement.value.kind is ValueKind.QUALITATIVE:
        answer = answer_in(measurement.value.answer) or fold(measurement.value.answer)
    elif required in {"absent", "present"}:
        answer = _presence(measurement)
        if isinstance(answer, Reason):
            return answer
    else:
        return Reason.NO_LIMIT
    if answer != required:
        return Verdict.FAIL if answer in _BROKEN_BY.get(required, ()) else Reason.RULE_NOT_APPLICABLE
    if required == "absent" and measurement.unit and limit.unit:
        step = unit_conversion(measurement.unit, limit.unit)
        if step is None:
            return Reason.UNIT_MISMATCH
        if is_count_unit(limit.unit) and step.numerator > step.denominator:
            return Reason.RANGE_SPANS_LIMIT
    return Verdict.PASS


def _presence(measurement: Measurement) -> str | Reason:
    """Colonies that were counted are present; a concentration says nothing about a requirement in words."""
    value = measurement.value
    if value.number is None:
        return "absent" if value.kind is ValueKind.NOT_DETECTED else "present"
    if not is_count_unit(measurement.unit):
        return Reason.NO_LIMIT
    if value.kind is ValueKind.BELOW:
        return "absent" if value.number <= 1 and not value.inclusive else Reason.RANGE_SPANS_LIMIT
    return "present" if value.number or value.kind is ValueKind.ABOVE else "absent"
