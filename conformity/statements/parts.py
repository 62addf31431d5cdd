"""What a statement is made from, and the means of wording it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from conformity.engine import Catalog, Judgement, RuleSource
from conformity.library import phrase
from conformity.statements.labels import judged_name, verdict_label
from conformity.statements.wording import Wording, reword, sentence


class Origin(StrEnum):
    """Where a rule came from. The last two are for evaluations that have no agreement."""

    SPECIFICATION = "specification"
    CLIENT = "client"
    PROPOSAL = "proposal"
    DEFAULT = "default"
    CHOSEN = "chosen"
    UNNAMED = "unnamed"


_SOURCES = {RuleSource.SPECIFICATION: Origin.SPECIFICATION, RuleSource.DEFAULT: Origin.UNNAMED}


@dataclass(frozen=True)
class Part:
    """A sample's results that were judged against one specification."""

    judgements: Sequence[Judgement]
    specification: str = ""
    origin: str | None = None
    origins: Mapping[str, str] = field(default_factory=dict)  # by slug, where a parameter's rule has its own
    shows_rule_risk: bool | None = None  # unless set: only for a rule that nobody prescribed
    shows_result_risk: bool = False

    def origin_of(self, judgement: Judgement) -> Origin:
        origin = self.origins.get(judgement.parameter) or self.origin
        return Origin(origin) if origin else _SOURCES.get(judgement.rule_source, Origin.CHOSEN)


@dataclass(frozen=True)
class Voice:
    """The laboratory's own wording and its names for parameters."""

    wording: Wording | None
    catalog: Catalog | None

    def say(self, name: str, /, **items: str) -> str:
        return sentence(name, self.wording, **items)

    def term(self, text: str) -> str:
        return reword(text, self.wording)

    def verdict(self, verdict: str) -> str:
        return self.term(verdict_label(verdict))

    def name(self, judgement: Judgement) -> str:
        """With its condition, which tells a night's result from a day's."""
        name, limit = judged_name(judgement, self.catalog), judgement.limit
        return f"{name} [{phrase(limit.condition)}]" if limit and limit.condition else name

    def names(self, judgements: Iterable[Judgement]) -> str:
        return listed(map(self.name, judgements))


def listed(items: Iterable[str]) -> str:
    """Each once, parted by semicolons, since names and numbers hold commas."""
    return "; ".join(dict.fromkeys(items))
