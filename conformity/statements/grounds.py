"""The sentences of a statement that give its rule, the rule's origin, the risk and the statistical assumptions."""

from collections.abc import Iterator, Sequence

from conformity.engine import Judgement, Rule, Verdict
from conformity.statements.numbers import format_level, format_number, format_percent, in_percent
from conformity.statements.parts import Origin, Part, Voice, listed
from conformity.statements.risk import ACCEPTING, risk_bound
from conformity.statements.rules import rule_name, rule_summary

_PRESCRIBED = (Origin.SPECIFICATION, Origin.CLIENT)


def rule_paragraphs(part: Part, voice: Voice) -> Iterator[list[str]]:
    """The sentences for each rule that gave a verdict, or was to give one where none did."""
    groups: dict[tuple[Rule, Origin], list[Judgement]] = {}
    for each in [each for each in part.judgements if each.reason is None] or part.judgements:
        groups.setdefault((each.rule, part.origin_of(each)), []).append(each)
    for (rule, origin), judged in groups.items():
        items = {"rule": voice.term(rule_name(rule)), "description": voice.term(rule_summary(rule))}
        if len(groups) > 1:
            opening = voice.say("rule-for", parameters=voice.names(judged), **items)
        else:
            opening = voice.say("rule", **items)
        with_risk = [each for each in judged if each.risk is not None]
        shows_bound = origin not in _PRESCRIBED if part.shows_rule_risk is None else part.shows_rule_risk
        risks = [*_bounds(rule, with_risk, voice)] if shows_bound else []
        if part.shows_result_risk:
            risks += _own_risks(with_risk, voice)
        yield [opening, voice.say(f"origin-{origin}"), *(risks or [voice.say("risk-not-stated")])]


def assumptions(judgements: Sequence[Judgement], voice: Voice) -> Iterator[str]:
    judged = [each for each in judgements if each.reason is None]
    coverages = {(u.k, u.dof): u for each in judged if (u := each.uncertainty)}
    for (k, dof), uncertainty in coverages.items():
        items = {"k": f"k\u00a0=\u00a0{format_number(k)}", "level": format_level(uncertainty.level)}
        yield voice.say("normal", **items) if dof is None else voice.say("student", dof=format_number(dof), **items)
    if logarithmic := [each for each in judged if each.is_logarithmic]:
        yield voice.say("logarithmic", parameters=voice.names(logarithmic))


def _bounds(rule: Rule, judged: list[Judgement], voice: Voice) -> Iterator[str]:
    if rule.kind == "rss":
        if judged:
            yield voice.say("risk-global", risk=in_percent(2))
        return
    for verdict in Verdict:
        if found := [each for each in judged if each.verdict is verdict]:
            name = "risk-acceptance" if verdict in ACCEPTING else "risk-rejection"
            yield voice.say(name, verdict=voice.verdict(verdict), risk=risk_bound(rule, verdict, found))


def _own_risks(judged: list[Judgement], voice: Voice) -> Iterator[str]:
    for name, accepted in (("result-acceptance", True), ("result-rejection", False)):
        found = [each for each in judged if (each.verdict in ACCEPTING) == accepted]
        if found:
            yield voice.say(
                name, risks=listed(f"{voice.name(each)} {format_percent(each.risk or 0)}" for each in found)
            )
