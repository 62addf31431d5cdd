"""The sentences of a statement that say what is met, what is not, and what a reader must know besides."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import isclose, prod

from conformity.engine import Binding, Conversion, ConversionKind, Flag, Judgement, Limit, Measurement, Reason, Verdict
from conformity.language import gettext as _
from conformity.library import parameter_name, phrase, reference_text
from conformity.statements.emissions import emission_check
from conformity.statements.labels import reason_label
from conformity.statements.numbers import format_level, format_limit, format_number, in_percent, with_unit
from conformity.statements.parts import Voice, listed
from conformity.statements.printing import printed, with_bound

_SHORTFALLS = {
    Verdict.FAIL: "not-met",
    Verdict.CONDITIONAL_FAIL: "conditionally-not-met",
    Verdict.CONDITIONAL_PASS: "conditionally-met",
}
_NOTED_FLAGS = (Flag.CENSORED, Flag.UNCERTAINTY_NOT_COUNTED, Flag.UNCERTAINTY_ABOVE_CAP, Flag.GUARD_BANDS_OVERLAP)
_TOLD = (ConversionKind.SPECIES, ConversionKind.OXYGEN)
# What follows the part in a reference: a second place, a table, an item or a numbered paragraph.
_WITHIN_PART = re.compile(r"(;|, (Table|items?|point) |(?<=\))\().*")


def findings(judgements: Sequence[Judgement], voice: Voice) -> Iterator[str]:
    for verdict, name in _SHORTFALLS.items():
        found = [each for each in judgements if each.verdict is verdict]
        if verdict is Verdict.FAIL:
            found = [each for each in found if each.limit and each.limit.binding is Binding.LIMIT]
        if found:
            yield voice.say(name, results=listed(_against(each, each.limit, voice) for each in found))
    for binding, name in ((Binding.INDICATOR, "indicator-not-met"), (Binding.ACTION, "action")):
        results = [_against(each, limit, voice) for each in judgements for limit in _exceeded(each, binding)]
        if results:
            yield voice.say(name, results=listed(results))
    short = {voice.name(each) for each in judgements if _falls_short(each)}
    met = [each for each in judgements if each.verdict is Verdict.PASS and voice.name(each) not in short]
    if met and short:
        yield voice.say("met", parameters=voice.names(met))
    if any(each.verdict is Verdict.FAIL for each in judgements):
        yield from _parts(judgements, voice)
    for each in judgements:
        if check := emission_check(each):
            yield voice.say("emission", parameter=voice.name(each), comparison=check.text)


def notes(judgements: Sequence[Judgement], voice: Voice) -> Iterator[str]:
    judged = [each for each in judgements if each.reason is None]
    for case in (2, 3):
        by_level: dict[str, list[Judgement]] = {}
        for each in judged:
            if each.case == case and each.level is not None:
                by_level.setdefault(format_level(each.level), []).append(each)
        for level, found in by_level.items():
            yield voice.say(f"case-{case}", parameters=voice.names(found), level=level)
    for flag in _NOTED_FLAGS:
        if found := [each for each in judged if flag in each.flags]:
            said = [voice.say(flag.value, parameters=voice.names(found))]
            yield " ".join([*said, *_at_bounds(found, voice)] if flag is Flag.CENSORED else said)
    for each in judgements:
        if each.missing:
            members = listed(parameter_name(slug, voice.catalog) or slug for slug in each.missing)
            yield voice.say("members-missing", parameter=voice.name(each), members=members)
    for each in judged:
        if each.limit and each.limit.allowed_exceedances:
            yield voice.say("exceedances", parameter=voice.name(each), count=str(each.limit.allowed_exceedances))
        if each.limit and Flag.MEMBERS_BELOW_REPORTING_LIMIT in each.flags:
            amounts = {"zero": _("zero"), "half": _("half that limit"), "bound": _("that limit")}
            yield voice.say("members-censored", parameter=voice.name(each), amount=amounts[each.limit.censored_members])
        told = {step for other in judged if not other.is_sum for step in other.conversions} if each.is_sum else set()
        yield from (
            _conversion(each, step, voice) for step in each.conversions if step.kind in _TOLD and step not in told
        )


def coverage(judgements: Sequence[Judgement], voice: Voice) -> Iterator[str]:
    if judged := [each for each in judgements if each.reason is None]:
        yield voice.say("covered", parameters=voice.names(judged))
    for reason in dict.fromkeys(each.reason for each in judgements if each.reason):
        names = voice.names(each for each in judgements if each.reason is reason)
        yield voice.say("not-covered", parameters=names, reason=voice.term(reason_label(reason)))


def factor_text(conversion: Conversion) -> str:
    """The factor as its source states it, so that it can be checked."""
    if conversion.kind is ConversionKind.OXYGEN:
        return format_number(f"(21 − {conversion.target}) / (21 − {conversion.source})")
    top = format_number(conversion.numerator)
    return top if conversion.denominator == 1 else f"{top} / {format_number(conversion.denominator)}"


def _falls_short(judgement: Judgement) -> bool:
    return judgement.verdict is not Verdict.PASS and judgement.reason is not Reason.NO_LIMIT


def _exceeded(judgement: Judgement, binding: Binding) -> list[Limit]:
    own = (judgement.limit,) if judgement.limit and judgement.verdict is Verdict.FAIL else ()
    return [limit for limit in dict.fromkeys((*own, *judgement.exceeded)) if limit.binding is binding]


def _against(judgement: Judgement, limit: Limit | None, voice: Voice) -> str:
    label = phrase(limit.tier) if limit and limit.tier else _("requirement")
    shown, required = printed(judgement), f"{voice.term(label)}: {format_limit(limit)}"
    # A result that fails inside its limit would otherwise seem to contradict its verdict.
    if limit and limit == judgement.limit and judgement.fails and judgement.case in (1, 2) and shown.own_acceptance:
        required += f", {voice.term(_('acceptance limit'))}: {with_unit(shown.own_acceptance, limit.unit)}"
    return f"{voice.name(judgement)} {shown.text} ({required})"


def _at_bounds(censored: Sequence[Judgement], voice: Voice) -> Iterator[str]:
    applied = [(voice.name(each), printed(each).uncertainty_at_bound) for each in censored]
    if results := listed(f"{name}, U\u00a0=\u00a0{uncertainty}" for name, uncertainty in applied if uncertainty):
        yield voice.say("censored-uncertainty", results=results)


def _parts(judgements: Sequence[Judgement], voice: Voice) -> Iterator[str]:
    parts: dict[str, list[Judgement]] = {}
    for each in judgements:
        if each.limit and each.limit.reference and each.reason is not Reason.NO_LIMIT:
            parts.setdefault(_WITHIN_PART.sub("", each.limit.reference), []).append(each)
    if failed := [part for part, found in parts.items() if any(each.verdict is Verdict.FAIL for each in found)]:
        yield voice.say("parts-not-met", parts=reference_text(listed(failed)))
        if met := [part for part, found in parts.items() if not any(map(_falls_short, found))]:
            yield voice.say("parts-met", parts=reference_text(listed(met)))


def _conversion(judgement: Judgement, step: Conversion, voice: Voice) -> str:
    calculation = f"× {factor_text(step)}"
    if not judgement.is_sum:
        measured = listed(with_unit(format_number(with_bound(each).text), each.unit) for each in _sources(judgement))
        calculation = f"{measured} {calculation} → {printed(judgement).text}"
    if step.kind is ConversionKind.SPECIES:
        source, target = (parameter_name(slug, voice.catalog) or slug for slug in (step.source, step.target))
        return voice.say("species", source=source, target=target, calculation=calculation)
    oxygen, reference = (in_percent(Decimal(each)) for each in (step.source, step.target))
    name = voice.name(judgement)
    return voice.say("oxygen", parameter=name, measured=oxygen, reference=reference, calculation=calculation)


def _sources(judgement: Judgement) -> Sequence[Measurement]:
    """The replicate that the judged value was converted from, or all of them for a mean."""
    factor, judged = prod(float(step.factor) for step in judgement.conversions), float(judgement.value.number or 0)
    chosen = [each for each in judgement.measurements if isclose(float(each.value.number or 0) * factor, judged)]
    return chosen if chosen and Flag.MEAN_OF_REPLICATES not in judgement.flags else judgement.measurements
