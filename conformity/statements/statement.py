"""A sample's statement of conformity (ISO/IEC 17025, 7.8.6.2)."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from conformity import engine
from conformity.engine import Catalog, Verdict
from conformity.statements.findings import coverage, findings, notes
from conformity.statements.grounds import assumptions, rule_paragraphs
from conformity.statements.numbers import format_date
from conformity.statements.parts import Part, Voice, listed
from conformity.statements.wording import Wording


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
        add("rule", map(" ".join, rule_paragraphs(part, voice)))
    if not_requested:
        add("coverage", [voice.say("not-requested", parameters=listed(not_requested))])
    add("assumptions", [" ".join(assumptions(judgements, voice))])
    if agreement:
        date = format_date(agreed_on) if agreed_on else "—"
        add("agreement", [voice.say("agreement", agreement=agreement, date=date)])
    if procedure:
        add("procedure", [voice.say("procedure", procedure=procedure)])
    add("deviation", (voice.say("deviation", deviation=each) for each in deviations))
    return Statement(verdict, tuple(paragraphs))
