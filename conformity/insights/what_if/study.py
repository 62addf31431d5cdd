"""The count of verdicts under each rule, and the global risks of the processes behind the results."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from conformity import engine
from conformity.catalog.models import DecisionRule
from conformity.catalog.selectors import offered_rules
from conformity.contracts.models import Agreement
from conformity.contracts.selectors import all_terms
from conformity.contracts.terms import Terms
from conformity.documents import Json
from conformity.engine import risk
from conformity.engine.risk.processes import Lognormal, Normal
from conformity.insights.uncertainties import general_uncertainty
from conformity.refusal import Refusal
from conformity.samples import judging
from conformity.samples.models import Result, Sample, SampleRevision
from conformity.statements import format_limit

MOST_PROCESSES = 10
_SIMPLE = engine.parse_rule("simple")


def scope_of(agreement: Agreement) -> list[list[object]]:
    """The agreement's limits and parameters, to tell later if a study still fits. Its rules may change freely."""
    lines = agreement.lines.order_by("subject", "point")
    return [[line.subject, line.point_id, line.specification_id, sorted(line.parameters)] for line in lines]


@dataclass
class Tally:
    rule: DecisionRule
    is_allowed: bool
    verdicts: Counter[str] = field(default_factory=Counter)
    wrongly_accepted: float = 0.0
    wrongly_rejected: float = 0.0

    def add(self, judgement: engine.Judgement) -> None:
        self.verdicts[judgement.verdict.value] += 1
        if judgement.fails:
            self.wrongly_rejected += judgement.risk or 0
        else:
            self.wrongly_accepted += judgement.risk or 0


@dataclass
class Series:
    """One parameter's results at one sampling point, against one limit."""

    values: list[float] = field(default_factory=list)
    standards: list[float] = field(default_factory=list)
    logarithmic: set[bool] = field(default_factory=set)
    left_out: int = 0
    #: The sum of the specific risks under `simple`, which tells how near the limit the results lie.
    doubt: float = 0.0
    #: The result nearest to the limit, whose U stands for the method's where it matters.
    nearest: engine.Judgement | None = None

    def add(self, judgement: engine.Judgement) -> None:
        number, uncertainty = judgement.value.number, judgement.uncertainty
        if judgement.risk is None or number is None or uncertainty is None:
            self.left_out += 1
            return
        value, standard = float(number), float(uncertainty.amount / uncertainty.k)
        self.logarithmic.add(judgement.is_logarithmic)
        self.values.append(math.log(value) if judgement.is_logarithmic else value)
        self.standards.append(standard * math.log(10) if judgement.is_logarithmic else standard)
        self.doubt += judgement.risk
        if self.nearest is None or judgement.risk > (self.nearest.risk or 0):
            self.nearest = judgement

    def process(self, family: str) -> risk.Process | None:
        """Counts with a log10 uncertainty are estimated on that scale, whichever family was asked for."""
        if len(self.logarithmic) != 1:
            return None
        on_logarithms = True in self.logarithmic
        try:
            process = risk.estimate_process(self.values, self.standards, "normal" if on_logarithms else family)
        except Refusal:
            return None
        return Lognormal(process.mean, process.sd) if on_logarithms and isinstance(process, Normal) else process


class Study:
    """Judges by the agreement's limits and parameters, whatever the samples were judged by at the time."""

    def __init__(self, agreement: Agreement) -> None:
        every = all_terms(agreement)
        self._scope = scope_of(agreement)
        self._lines = {(terms.line.subject, terms.line.point_id): terms for terms in every}
        self._criteria: dict[tuple[int, str], engine.Criteria] = {}
        agreed = [rule for terms in every for rule in terms.line.rules]
        self._tallies: list[Tally] = []
        offered = [*agreed, *offered_rules(agreement.procedure)]
        for rule in (*offered, *DecisionRule.objects.filter(text__in=engine.RULES)):
            if not any(rule.rule.same_as(each.rule.rule) for each in self._tallies):
                is_allowed = rule in offered and any(terms.specification.allows(rule.rule) for terms in every)
                self._tallies.append(Tally(rule, is_allowed))
        self._series: dict[tuple[str, str, engine.Limit], Series] = defaultdict(Series)
        self._samples = self._left_out = 0
        self._days: set[str] = set()

    def add(self, samples: Sequence[Sample]) -> None:
        latest: dict[int, dict[tuple[int, int], Result]] = defaultdict(dict)
        for result in Result.objects.filter(sample__in=samples).prefetch_related("parameter").order_by("pk"):
            latest[result.sample_id][result.parameter_id, result.replicate] = result
        for sample in samples:
            subject, point = sample.revision.subject, sample.revision.point_id
            if (terms := self._lines.get((subject, point)) or self._lines.get((subject, None))) and latest[sample.pk]:
                try:
                    self._add(sample.revision, latest[sample.pk].values(), terms)
                except Refusal:
                    self._left_out += 1

    def judge(self, sample: engine.Sample, terms: Terms, rule: engine.Rule) -> engine.SampleJudgement:
        """A rule that is not allowed is tried too, to show what the specification's choice means."""
        key = terms.line.pk, rule.label
        if key not in self._criteria:
            limits = replace(terms.specification, prescribed_rule=None, forbidden_rules=())
            self._criteria[key] = engine.Criteria(limits, terms.catalog, rule, scope=judging.scope_of(terms))
        return engine.evaluate(sample, self._criteria[key])

    def _add(self, revision: SampleRevision, results: Iterable[Result], terms: Terms) -> None:
        sample = judging.engine_sample(revision, results, terms.specification)

        def under(rule: engine.Rule) -> Iterator[tuple[engine.Judgement, engine.Limit]]:
            for each in self.judge(sample, terms, rule).judgements:
                if each.limit is not None and each.limit.is_numeric:
                    yield each, each.limit

        if not (plainly := [(each, limit) for each, limit in under(_SIMPLE) if each.measurements]):
            return
        for judgement, limit in plainly:
            self._series[revision.point.name if revision.point else "", judgement.parameter, limit].add(judgement)
        for tally in self._tallies:
            for judgement, _limit in under(tally.rule.rule):
                tally.add(judgement)
        self._samples += 1
        self._days.add(revision.sampled_on.isoformat())

    def outcome(self, family: str) -> Json:
        """Plain data, for a job to keep."""
        ranked = sorted(self._series.items(), key=lambda pair: -pair[1].doubt)
        return {
            "scope": self._scope,
            "samples": self._samples,
            "left_out": self._left_out,
            "period": [min(self._days), max(self._days)] if self._days else [],
            "rules": [vars(each) | {"rule": each.rule.pk} for each in self._tallies],
            "processes": [self._process(*key, series, family) for key, series in ranked[:MOST_PROCESSES]],
        }

    def _process(self, point: str, parameter: str, limit: engine.Limit, series: Series, family: str) -> Json:
        found: Json = {"point": point, "parameter": parameter, "limit": format_limit(limit), "risks": []}
        found |= {"condition": limit.condition, "count": len(series.values), "left_out": series.left_out}
        process, uncertainty = series.process(family), general_uncertainty(series.nearest) if series.nearest else None
        if process is None or series.nearest is None or uncertainty is None:
            return found
        for tally in self._tallies:
            with suppress(Refusal):
                risks = risk.global_risk(limit, uncertainty, tally.rule.rule, process)
                found["risks"].append([tally.rule.pk, risks.false_accept, risks.false_reject])
        mean, sd = _moments(process)
        figures = {"lower": limit.lower, "upper": limit.upper, "uncertainty": uncertainty.text, "k": uncertainty.k}
        figures |= {"result": series.nearest.result, "mean": f"{mean:.4g}", "sd": f"{sd:.4g}"}
        # In the risk explorer's own fields.
        found["scenario"] = {name: "" if each is None else str(each) for name, each in figures.items()}
        found["scenario"]["family"] = process.family
        return found


def _moments(process: Any) -> tuple[float, float]:
    if process.family == "lognormal":
        mean = math.exp(process.meanlog + process.sdlog**2 / 2)
        return mean, mean * math.sqrt(math.expm1(process.sdlog**2))
    if process.family == "gamma":
        return process.shape / process.rate, math.sqrt(process.shape) / process.rate
    return process.mean, process.sd
