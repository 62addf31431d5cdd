"""One judgement's arithmetic, step by step and unrounded, so that an auditor can redo it by hand."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from conformity.engine import (
    Catalog,
    ConversionKind,
    Flag,
    Judgement,
    Limit,
    Measurement,
    Uncertainty,
    UncertaintyForm,
    ValueKind,
    uncertainty_for,
)
from conformity.engine.numbers import EXACT, quotient
from conformity.language import gettext as _
from conformity.library import parameter_name, phrase
from conformity.library.sums import write_sum
from conformity.statements.comparisons import comparisons, figure, probability_formula
from conformity.statements.findings import factor_text
from conformity.statements.labels import case_label, flag_label, reason_label, verdict_label
from conformity.statements.numbers import format_bounds, format_limit, format_number, format_percent, with_unit
from conformity.statements.risk import ACCEPTING
from conformity.statements.rules import guard_band_formula, rule_name


@dataclass(frozen=True)
class Step:
    label: str
    text: str


def arithmetic(judgement: Judgement, catalog: Catalog | None = None) -> tuple[Step, ...]:
    steps = [*_inputs(judgement, catalog), *_value(judgement)]
    limit = judgement.limit
    if limit:
        steps.append(Step(_("Limit"), format_limit(limit)))
    steps.append(Step(_("Decision rule"), rule_name(judgement.rule)))
    if limit and judgement.reason is None:
        steps += [*_decision(judgement, limit), *_risk(judgement, limit)]
    if judgement.flags:
        steps.append(Step(_("Notes"), "; ".join(map(flag_label, judgement.flags))))
    reason = f": {reason_label(judgement.reason)}" if judgement.reason else ""
    return (*steps, Step(_("Verdict"), verdict_label(judgement.verdict) + reason))


def _inputs(judgement: Judgement, catalog: Catalog | None) -> Iterator[Step]:
    for each in judgement.measurements:
        name = f"{parameter_name(each.parameter, catalog) or each.parameter}: " if judgement.is_sum else ""
        yield Step(_("As recorded"), name + _recorded(each))
    for step in judgement.conversions:
        if step.kind is ConversionKind.OXYGEN:
            yield Step(_("Correction to reference oxygen"), f"× {factor_text(step)} = × {figure(step.factor)}")
        else:
            source, target = (parameter_name(each, catalog) or each for each in (step.source, step.target))
            formula = f"× {factor_text(step)}"
            if step.offset:
                formula = f"(y × {figure(step.numerator)} + {figure(step.offset)}) / {figure(step.denominator)}"
            yield Step(_("Conversion"), f"{source} → {target}: {formula}")


def _recorded(measurement: Measurement) -> str:
    value = measurement.value
    text = phrase(value.text) if value.number is None else with_unit(format_number(value.text), measurement.unit)
    parts = [text or "—"]
    if uncertainty := _uncertainty_of(measurement):
        parts.append(f"U = {format_number(uncertainty.text)} (k = {format_number(uncertainty.k)})")
    if value.kind is ValueKind.NOT_DETECTED and measurement.reporting_limit is not None:
        parts.append(_("reporting limit %(limit)s") % {"limit": format_number(measurement.reporting_limit)})
    if measurement.oxygen is not None:
        parts.append(f"O₂ = {format_number(measurement.oxygen)} %")
    return "; ".join(parts)


def _uncertainty_of(measurement: Measurement) -> Uncertainty | None:
    value = measurement.value
    given = measurement.uncertainty or value.uncertainty
    return given if given or value.number is None else uncertainty_for(measurement.method_uncertainty, value.number)


def _value(judgement: Judgement) -> Iterator[Step]:
    value, uncertainty = judgement.value, judgement.uncertainty
    if value.number is None:
        return
    result = with_unit(format_number(value.text), judgement.unit)
    equation = f"y = {result}" if value.kind is ValueKind.NUMBER else f"y {result}"
    if judgement.is_sum:
        pairs = zip(judgement.requirement.members, judgement.contributions, strict=False)
        counted = [(write_sum([member.term]), figure(share)) for member, share in pairs if share is not None]
        sides = [" + ".join(side) for side in zip(*counted, strict=True)]
        yield Step(_("Sum"), " = ".join(["y", *sides, result]))
    elif Flag.MAXIMUM_OF_REPLICATES in judgement.flags:
        yield Step(_("Worst of the measurements"), equation)
    elif Flag.MEAN_OF_REPLICATES in judgement.flags:
        yield Step(_("Mean of the measurements"), f"y = Σyᵢ / {len(judgement.measurements)} = {result}")
    else:
        yield Step(_("Value judged"), equation)
    if judgement.rounded is not None:
        yield Step(_("Rounded to the limit's places"), f"y = {figure(judgement.rounded)}")
    if uncertainty and judgement.reason is None:
        amount, k = figure(uncertainty.amount), figure(uncertainty.k)
        unit = "log10" if judgement.is_logarithmic else judgement.unit
        yield Step(_("Expanded uncertainty"), f"U = {_derivation(judgement, value.number)}{with_unit(amount, unit)}")
        standard = figure(quotient(uncertainty.amount, uncertainty.k))
        yield Step(_("Standard uncertainty"), f"u = U / k = {amount} / {k} = {standard}")


def _derivation(judgement: Judgement, number: Decimal) -> str:
    if judgement.is_sum:
        return "2·√(Σuᵢ²) = "
    if Flag.MEAN_OF_REPLICATES in judgement.flags:
        return f"ΣUᵢ / {len(judgement.measurements)} = "
    given = set(map(_uncertainty_of, judgement.measurements))
    if len(given) == 1 and (relative := given.pop()) and relative.form is UncertaintyForm.RELATIVE:
        base = "|T|" if judgement.rule.u_at == "limit" else figure(number.copy_abs())
        return f"{figure(relative.amount)} % × {base} = "
    return ""


def _decision(judgement: Judgement, limit: Limit) -> Iterator[Step]:
    if judgement.guard_band is not None and judgement.rule.kind != "simple":
        formula = guard_band_formula(judgement.rule)
        width = figure(judgement.guard_band.normalize(EXACT))
        separator = " → w = " if "α" in formula else " = "
        yield Step(_("Guard band"), formula if judgement.rule.w is not None else f"{formula}{separator}{width}")
    acceptance = (judgement.acceptance_lower, judgement.acceptance_upper)
    if acceptance not in ((None, None), (limit.lower, limit.upper)):
        bounds = with_unit(format_bounds(*acceptance, limit), limit.unit)
        solved = _("solved for, since U changes with the result")
        yield Step(_("Acceptance limit"), f"{bounds} ({solved})" if _moves_with_result(judgement) else bounds)
    yield from (Step(_("Comparison"), text) for text in comparisons(judgement, limit))


def _moves_with_result(judgement: Judgement) -> bool:
    """Then the acceptance limit is not the tolerance limit less this result's own guard band."""
    if judgement.is_sum or Flag.MEAN_OF_REPLICATES in judgement.flags:
        return False
    forms = {each.form for each in map(_uncertainty_of, judgement.measurements) if each}
    return forms == {UncertaintyForm.RELATIVE} and judgement.rule.u_at != "limit" and judgement.rule.w is None


def _probability(share: float) -> str:
    digits, _e, exponent = f"{share:.6g}".partition("e")
    power = str(int(exponent or 0)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return format_number(digits) + (f" × 10{power}" if exponent else "")


def _risk(judgement: Judgement, limit: Limit) -> Iterator[Step]:
    if judgement.case is not None:
        yield Step(_("Case %(case)s") % {"case": judgement.case}, case_label(judgement.case))
    if judgement.probability_of_conformity is not None and judgement.risk is not None:
        probability = _probability(judgement.probability_of_conformity)
        yield Step(_("Probability of conformity"), f"Pc {probability_formula(judgement, limit)}≈ {probability}")
        if judgement.verdict in ACCEPTING:
            yield Step(_("Risk of false acceptance"), f"1 − Pc = {format_percent(judgement.risk)}".replace("= <", "<"))
        else:
            yield Step(_("Risk of false rejection"), f"Pc = {format_percent(judgement.risk)}".replace("= <", "<"))
