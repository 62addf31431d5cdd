"""The comparison that Uredba 5/2016, article 31(2), asks a report to show: Em − μ beside GVE."""

from dataclasses import dataclass

from conformity.engine import Judgement, Verdict, parse_rule
from conformity.engine.numbers import EXACT
from conformity.statements.numbers import format_number, with_unit
from conformity.statements.printing import printed

_DECREE = parse_rule("uredba-5-2016")


@dataclass(frozen=True)
class EmissionCheck:
    highest: str
    uncertainty: str
    difference: str
    sign: str
    limit: str
    unit: str

    @property
    def text(self) -> str:
        difference = with_unit(f"{self.highest} − {self.uncertainty} = {self.difference}", self.unit)
        return f"Em − μ = {difference} {self.sign} GVE = {with_unit(self.limit, self.unit)}"


def emission_check(judgement: Judgement) -> EmissionCheck | None:
    """None unless the result was judged by the decree's rule, as a number against an upper limit."""
    limit = judgement.limit
    if judgement.rule.on != "maximum" or judgement.case is None or judgement.is_logarithmic:
        return None
    if not judgement.rule.same_as(_DECREE) or not limit or limit.upper is None or limit.lower is not None:
        return None
    shown = printed(judgement)
    assert shown.number is not None and shown.expanded_uncertainty is not None
    within, beyond = "<≥" if limit.upper_strict else "≤>"
    return EmissionCheck(
        shown.value,
        shown.uncertainty,
        format_number(EXACT.subtract(shown.number, shown.expanded_uncertainty)),
        within if judgement.verdict is Verdict.PASS else beyond,
        format_number(limit.upper),
        shown.unit,
    )
