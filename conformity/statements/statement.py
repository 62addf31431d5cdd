"""A sample's statement of conformity (ISO/IEC 17025, 7.8.6.2)."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from conformity import engine
from conformity.engine import Catalog, Judgement, Rule, Verdict
from conformity.statements.findings import coverage, findings, notes
from conformity.statements.numbers import format_date, format_level, format_number, format_percent, in_percent
from conformity.statements.parts import Origin, Part, Voice, listed
from conformity.statements.risk import ACCEPTING, risk_bound
from conformity.statements.rules import rule_name, rule_summary
from conformity.statements.wording import Wording

_PRESCRIBED = (Origin.SPECIFICATION, Origin.CLIENT)


@dataclass(frozen=True)
class Paragraph:
    kind: str  # verdict, specification, finding, note, coverage, rule, assumptions, agreement, procedure or deviation
    text: str


@dataclass(frozen=True)
class Statement:
    verdict: Verdict
    paragraphs: tuple[Paragraph, ...]

    @property
    def text(self) -> str:
        return "\n".join(paragraph.text for paragraph in self.paragraphs)

    def __str__(self) -> str:
        return self.text


def statement(
    *parts: Part,
    agreement: str = "",
    agreed_on: datetime.date | None = None,
    procedure: str = "",
    deviations: Iterable[str] = (),
    not_requested: Sequence[str] = (),
    wording: Wording | None = None,
    catalog: Catalog | None = None,
) -> Statement:
    """``procedure`` is its code and public address; ``not_requested`` names results that were left unjudged."""
    voice = Voice(wording, catalog)
    judgements = [each for part in parts for each in part.judgements]
    verdict = engine.sample_verdict(judgements)
    paragraphs = [Paragraph("verdict", voice.say(verdict.value))]

    def add(kind: str, texts: Iterable[str]) -> None:
        paragraphs.extend(Paragraph(kind, text) for text in dict.fromkeys(texts) if text)

    for part in parts:
        if part.specification and len(parts) > 1:
            own = voice.verdict(engine.sample_verdict(part.judgements))
            add("specification", [voice.say("specification-verdict", specification=part.specification, verdict=own)])
        elif part.specification:
            add("specification", [voice.say("specification", specification=part.specification)])
        add("finding", findings(part.judgements, voice))
        add("note", notes(part.judgements, voice))
        add("coverage", [" ".join(coverage(part.judgements, voice))])
        add("rule", map(" ".join, _rule_paragraphs(part, voice)))
    if not_requested:
        add("coverage", [voice.say("not-requested", parameters=listed(not_requested))])
    add("assumptions", [" ".join(_assumptions(judgements, voice))])
    if agreement:
        date = format_date(agreed_on) if agreed_on else "—"
        add("agreement", [voice.say("agreement", agreement=agreement, date=date)])
    if procedure:
        add("procedure", [voice.say("procedure", procedure=procedure)])
    add("deviation", (voice.say("deviation", deviation=each) for each in deviations))
    return Statement(verdict, tuple(paragraphs))


def _rule_paragraphs(part: Part, voice: Voice) -> Iterator[list[str]]:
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


def _assumptions(judgements: Sequence[Judgement], voice: Voice) -> Iterator[str]:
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
