"""One judgement's arithmetic, step by step and unrounded, so that an auditor can redo it by hand."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext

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
from conformity.engine.numbers import EXACT, FINE, SHOWN, quotient
from conformity.language import gettext as _
from conformity.library import parameter_name, phrase
from conformity.library.sums import write_sum
from conformity.statements.findings import factor_text
from conformity.statements.labels import case_label, flag_label, reason_label, verdict_label
from conformity.statements.numbers import format_bounds, format_limit, format_number, format_percent, with_unit
from conformity.statements.risk import ACCEPTING
from conformity.statements.rules import guard_band_formula, rule_name, threshold

# Which way each comparison moves the result by w: 1 towards the limit, -1 away from it.
_SHIFTS = {"guarded-acceptance": (1,), "guarded-rejection": (-1,), "non-binary": (1, 0, -1)}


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
    yield from (Step(_("Comparison"), text) for text in _comparisons(judgement, limit))


def _moves_with_result(judgement: Judgement) -> bool:
    """Whether U is relative, so that the acceptance limit is not simply the limit less this result's guard band."""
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
        yield Step(_("Probability of conformity"), f"Pc {_probability_formula(judgement, limit)}≈ {probability}")
        if judgement.verdict in ACCEPTING:
            yield Step(_("Risk of false acceptance"), f"1 − Pc = {format_percent(judgement.risk)}".replace("= <", "<"))
        else:
            yield Step(_("Risk of false rejection"), f"Pc = {format_percent(judgement.risk)}".replace("= <", "<"))


def figure(number: Decimal) -> str:
    """In full, or to twelve digits where it is longer."""
    return format_number(SHOWN.plus(number))


def _comparisons(judgement: Judgement, limit: Limit) -> list[str]:
    """The rule's inequalities with the result's own figures in them. They show a verdict and never decide one."""
    number = judgement.value.number if judgement.rounded is None else judgement.rounded
    if number is None or not limit.is_numeric or Flag.NONE_FOUND in judgement.flags:
        return []
    kind, uncertainty = judgement.rule.kind, judgement.uncertainty
    with localcontext(FINE):
        if kind == "probability" and judgement.probability_of_conformity is not None:
            probability, needed = Decimal(repr(judgement.probability_of_conformity)), threshold(judgement.rule)
            return [f"Pc = {figure(probability)} {_sign(probability, needed)} {figure(needed)}"]
        if kind == "rss" and uncertainty and limit.upper is not None:
            return [_squares(number, uncertainty.amount, limit.lower, limit.upper)]
        return [*_shifted(judgement, number, limit)]


def _probability_formula(judgement: Judgement, limit: Limit) -> str:
    """The distribution function at each limit, between an equals sign and a space; empty for an exact result."""
    number, uncertainty = judgement.value.number, judgement.uncertainty
    if number is None or uncertainty is None or not uncertainty.amount:
        return ""
    function = "Φ" if uncertainty.dof is None else f"t[ν = {figure(uncertainty.dof)}]"
    symbols, figures = [], []
    for name, bound, absent in (("TU", limit.upper, "1"), ("TL", limit.lower, "")):
        if bound is None or (judgement.is_logarithmic and bound <= 0):
            symbols.append(absent)
            figures.append(absent)
            continue
        if judgement.is_logarithmic and number <= 0:
            return ""
        with localcontext(FINE):
            distance = (bound / number).log10() if judgement.is_logarithmic else bound - number
            score = distance * uncertainty.k / uncertainty.amount
        written = f"log10({name} / y)" if judgement.is_logarithmic else f"({name} − y)"
        symbols.append(f"{function}({written} / u)")
        figures.append(f"{function}({format_number(f'{float(score):.5g}')})")
    return f"= {' − '.join(filter(None, symbols))} = {' − '.join(filter(None, figures))} "


def _sign(left: Decimal, right: Decimal) -> str:
    return "<" if left < right else ">" if left > right else "="


def _squares(number: Decimal, uncertainty: Decimal, lower: Decimal | None, upper: Decimal) -> str:
    if lower is None:
        left, right = max(number, Decimal(0)) ** 2 + uncertainty**2, upper**2
        written = "y² + U²" if number > 0 else "U²"
        return f"{written} = {figure(left)} {_sign(left, right)} TU² = {figure(right)}"
    left, right = (number - (lower + upper) / 2) ** 2 + uncertainty**2, ((upper - lower) / 2) ** 2
    return f"(y − (TL + TU)/2)² + U² = {figure(left)} {_sign(left, right)} ((TU − TL)/2)² = {figure(right)}"


def _shifted(judgement: Judgement, number: Decimal, limit: Limit) -> Iterator[str]:
    """The result is moved rather than the limit, which holds for a relative U as well."""
    width = judgement.guard_band and judgement.guard_band.normalize()
    # A censored result is compared at its bound.
    symbol = "y" if judgement.value.kind is ValueKind.NUMBER else "y₀"
    for name, bound, towards in (("TL", limit.lower, -1), ("TU", limit.upper, 1)):
        if bound is None:
            continue
        start, written, against, target = number, symbol, bound, f"{name} = {figure(bound)}"
        is_plain = judgement.is_logarithmic and min(number, bound) <= 0
        if judgement.is_logarithmic and not is_plain:
            start, written, against, target = (number / bound).log10(), f"log10({symbol} / {name})", Decimal(0), "0"
        for shift in _SHIFTS.get(judgement.rule.kind, (0,)) if width and not is_plain else (0,):
            moved = start + shift * towards * width if shift and width else start
            operator = "+" if shift * towards > 0 else "−"
            working = f" {operator} w = {figure(start)} {operator} {figure(width)}" if shift and width else ""
            yield f"{written}{working} = {figure(moved)} {_sign(moved, against)} {target}"
            if (against - moved) * towards > 0:
                break
