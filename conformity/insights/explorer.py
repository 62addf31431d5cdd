"""The risk explorer: one imagined result and one imagined process, put to the engine."""

import math
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import cached_property

from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.catalog.rule_names import full_name
from conformity.engine import risk
from conformity.engine.risk.processes import Lognormal, Normal
from conformity.insights.charts.distribution import axis_for, distribution, reach
from conformity.insights.charts.scales import zones_for
from conformity.insights.uncertainties import bar
from conformity.refusal import Refusal
from conformity.statements.drawing import Axis, Zones
from conformity.statements.numbers import significant, to_place

#: What the procedure and the statements quote for the rule `rss`.
RSS_BOUND = 0.02


@dataclass(frozen=True)
class Scenario:
    limit: engine.Limit
    uncertainty: engine.Uncertainty
    rule: engine.Rule
    result: Decimal
    process: risk.Process | None = None
    target: float | None = None

    @cached_property
    def judgement(self) -> engine.Judgement:
        value = engine.Value(engine.ValueKind.NUMBER, self.result)
        return engine.judge(engine.Measurement("", value, uncertainty=self.uncertainty), self.limit, self.rule)

    @cached_property
    def zones(self) -> Zones:
        return zones_for(self.limit, self.rule, self.uncertainty)

    @property
    def acceptance(self) -> str:
        return statements.printed(self.judgement).acceptance or "–"

    @property
    def rule_summary(self) -> str:
        return statements.describe_rule(self.rule).summary

    @property
    def specific_sentence(self) -> str:
        reason = self.judgement.reason
        return statements.reason_remedy(reason) if reason else statements.risk_sentence(self.judgement)

    @property
    def result_chart(self) -> str:
        title = _("Where the true value of this result may lie, over the zones of the rule")
        return distribution(title, self.zones, self._axis, self._true_value, (float(self.result), self._bar))

    @property
    def process_chart(self) -> str:
        title = _("The true values of all samples, over the zones of the rule")
        return distribution(title, self.zones, self._axis, self.process)

    @cached_property
    def global_risk(self) -> risk.GlobalRisk | None:
        return risk.global_risk(self.limit, self.uncertainty, self.rule, self.process) if self.process else None

    @property
    def global_sentence(self) -> str:
        assert self.global_risk is not None
        sentence = _(
            "Of every 1000 samples, about %(accepted)s would be accepted although they are beyond the limit, "
            "and about %(rejected)s would not be accepted although they are within it."
        )
        accepted, rejected = (1000 * each for each in (self.global_risk.false_accept, self.global_risk.false_reject))
        return sentence % {"accepted": expected_number(accepted), "rejected": expected_number(rejected)}

    @property
    def rss_warning(self) -> str:
        return rss_warning(self.rule, self.global_risk.false_accept) if self.global_risk else ""

    @cached_property
    def advice(self) -> "Advice | None":
        if self.process is None or self.target is None:
            return None
        try:
            found = risk.guard_band_for(self.limit, self.uncertainty, self.process, self.target)
        except Refusal as refusal:
            return Advice(str(refusal))
        # Two decimals are enough for an agreement, and are taken on the side of the target.
        rounding = ROUND_CEILING if found.rule.kind == "guarded-acceptance" else ROUND_FLOOR
        r = to_place(found.rule.r or Decimal(0), -2, rounding)
        advised = replace(self, rule=replace(found.rule, r=r) if r else engine.parse_rule("simple"))
        assert advised.global_risk is not None
        sentence = _(
            "The target is just met by “%(rule)s”, with the acceptance zone %(zone)s. "
            "The global risk of false rejection is then %(risk)s."
        )
        names = {
            "rule": full_name(advised.rule),
            "zone": advised.acceptance,
            "risk": statements.format_percent(advised.global_risk.false_reject),
        }
        return Advice(sentence % names, advised.rule)

    @property
    def _bar(self) -> tuple[float, float]:
        return bar(float(self.result), self.judgement.uncertainty)

    @cached_property
    def _true_value(self) -> risk.Process | None:
        counted, at = self.judgement.uncertainty, float(self.result)
        if counted is None or not counted.amount:
            return None
        standard = float(counted.amount / counted.k)
        if counted.form is engine.UncertaintyForm.LOG10:
            return Lognormal(math.log(at), standard * math.log(10)) if at > 0 else None
        return Normal(at, standard)

    @cached_property
    def _axis(self) -> Axis:
        curves = (each for each in (self._true_value, self.process) if each)
        return axis_for(self.zones, [*self._bar, *(end for each in curves for end in reach(each))])


@dataclass(frozen=True)
class Advice:
    sentence: str
    rule: engine.Rule | None = None


def expected_number(mean: float) -> str:
    """An expected count, with no more digits than an estimate deserves."""
    if mean < 0.01:
        return "0"
    return statements.format_number(round(mean) if mean >= 10 else significant(Decimal(repr(mean)), 2).normalize())


def rss_warning(rule: engine.Rule, false_accept: float) -> str:
    if rule.kind != "rss" or false_accept <= RSS_BOUND:
        return ""
    return _(
        "For this process the root-sum-of-squares rule has a global risk of false acceptance of %(risk)s, "
        "above the 2 per cent that it is quoted with."
    ) % {"risk": statements.format_percent(false_accept)}
