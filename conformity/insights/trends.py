"""One parameter's results over time, and a year's exceedances against the number that the act allows."""

import datetime as dt
import math
from collections import Counter
from dataclasses import dataclass, replace

from django.db.models import Count, Model, Q, QuerySet
from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.catalog.models import Parameter
from conformity.insights.charts.scales import zones_for
from conformity.insights.charts.trend import Mark, trend_chart
from conformity.insights.uncertainties import bar, general_uncertainty
from conformity.library import phrase, unit_text
from conformity.pages.queries import keys_of
from conformity.samples.models import Evaluation, Result, Sample

MOST_RESULTS = 400
_FAILING = (engine.Verdict.FAIL, engine.Verdict.CONDITIONAL_FAIL)
_WITHHELD_BY_THE_RULE = (
    engine.Reason.NO_UNCERTAINTY,
    engine.Reason.UNCERTAINTY_TOO_LARGE,
    engine.Reason.RULE_NOT_APPLICABLE,
)
_NEWEST_FIRST = ("-sample__revision__sampled_on", "-pk")


@dataclass(frozen=True)
class Point:
    sample: Sample
    judgement: engine.Judgement
    #: Empty where no statement was asked for.
    verdict: str = ""

    @property
    def day(self) -> dt.date:
        return self.sample.revision.sampled_on

    @property
    def printed(self) -> statements.Printed:
        return statements.printed(self.judgement)

    @property
    def condition(self) -> str:
        return phrase(self.judgement.limit.condition) if self.judgement.limit else ""


@dataclass(frozen=True)
class Trend:
    #: The newest first.
    points: list[Point]
    is_cut_short: bool
    chart: str
    not_drawn: int


@dataclass(frozen=True)
class Exceedances:
    point: str
    limit: str
    results: int
    beyond: int
    failing: int
    allowed: int | None

    @property
    def is_over(self) -> bool:
        return self.beyond > (self.allowed or 0)


def parameters_of(samples: QuerySet[Sample]) -> list[Parameter]:
    """Those measured or judged in the newest samples."""
    newest = _newest(samples)
    measured = Result.objects.filter(sample__in=newest).values("parameter")
    judged = Evaluation.objects.filter(sample__in=newest).values("parameter")
    return sorted(Parameter.objects.filter(Q(pk__in=measured) | Q(pk__in=judged)), key=lambda each: each.name.lower())


def most_telling(samples: QuerySet[Sample]) -> str:
    """The slug of the parameter whose newest results most often reached a limit, if any did."""
    near = Evaluation.objects.filter(Q(case__gte=2) | Q(verdict__in=_FAILING), sample__in=_newest(samples))
    ranked = near.values_list("parameter__slug").annotate(count=Count("pk")).order_by("-count", "parameter__slug")
    return next((slug for slug, _count in ranked[:1]), "")


def _newest(samples: QuerySet[Sample]) -> list[int]:
    return list(samples.order_by("-revision__sampled_on").values_list("pk", flat=True)[:MOST_RESULTS])


def _taken(samples: QuerySet[Sample], period: tuple[dt.date, dt.date]) -> list[int] | QuerySet[Model]:
    return keys_of(samples.filter(revision__sampled_on__range=period))


def trend_of(samples: QuerySet[Sample], parameter: Parameter, period: tuple[dt.date, dt.date]) -> Trend:
    within = {"sample__in": _taken(samples, period), "parameter": parameter}
    evaluations = Evaluation.objects.current().filter(**within).exclude(judged="")
    results = Result.objects.current().filter(**within).exclude(sample__in=evaluations.values("sample"))
    points = [
        Point(each.sample, each.judgement, each.verdict)
        for each in evaluations.select_related("sample__revision__point").order_by(*_NEWEST_FIRST)[: MOST_RESULTS + 1]
    ]
    for result in results.select_related("sample__revision__point").order_by(*_NEWEST_FIRST)[: MOST_RESULTS + 1]:
        measurement = replace(result.measurement(parameter.slug), uncertainty=result.expanded_uncertainty)
        points.append(Point(result.sample, engine.judge(measurement)))
    shown = sorted(points, key=lambda point: point.day, reverse=True)[:MOST_RESULTS]
    numeric = [point for point in reversed(shown) if point.judgement.value.number is not None]
    if not numeric:
        return Trend(shown, len(points) > len(shown), "", 0)
    compared = [point for point in numeric if point.verdict and point.judgement.reason is None]
    unit = Counter(point.judgement.unit for point in compared or numeric).most_common(1)[0][0]
    marks = _marks(numeric, unit)
    logarithmic = any(point.judgement.is_logarithmic for point in numeric) and all(mark.at > 0 for mark in marks)
    title = _("%(parameter)s over time. The table below holds the same results.") % {"parameter": parameter}
    chart = trend_chart(title, unit_text(unit), marks, logarithmic=logarithmic)
    return Trend(shown, len(points) > len(shown), chart, len(shown) - len(marks))


def _marks(points: list[Point], unit: str) -> list[Mark]:
    """In one unit; a result that does not convert to it is left to the table."""
    marks, known = [], {}
    for point in points:
        judgement, limit = point.judgement, point.judgement.limit
        if (factor := _factor(judgement.unit, unit)) is None:
            continue
        zones = None
        if limit is not None and limit.is_numeric and _factor(limit.unit, unit) == 1:
            # A result with no U, such as <0.5, does not interrupt the guard band of those before it.
            if judgement.uncertainty or (limit, judgement.rule) not in known:
                known[limit, judgement.rule] = zones_for(limit, judgement.rule, general_uncertainty(judgement))
            zones = known[limit, judgement.rule]
        at, kind = float(judgement.value.number or 0), judgement.value.kind
        low, high = bar(at, judgement.uncertainty if kind is engine.ValueKind.NUMBER else None)
        title = f"{point.sample}, {statements.format_date(point.day)}: {point.printed.text}"
        if math.isfinite(high * factor):
            marks.append(Mark(point.day, at * factor, (low * factor, high * factor), kind, point.verdict, zones, title))
    return marks


def _factor(source: str, target: str) -> float | None:
    if source == target:
        return 1.0
    conversion = engine.unit_conversion(source, target)
    return None if conversion is None or conversion.offset else float(conversion.factor)


def exceedances_in(year: int, samples: QuerySet[Sample], parameter: Parameter) -> list[Exceedances]:
    """For each sampling point and limit, whichever version of the specification stated it."""
    in_year = _taken(samples, (dt.date(year, 1, 1), dt.date(year, 12, 31)))
    compared = Evaluation.objects.current().filter(
        sample__in=in_year, parameter=parameter, reason__in=("", *_WITHHELD_BY_THE_RULE)
    )
    keys = ("lower", "upper", "text", "unit", "condition", "allowed_exceedances")
    columns = ("sample__revision__point__name", *(f"limit__{key}" for key in keys))
    # Cases 3 and 4 lie beyond the limit whatever the rule. A result with no case is compared with it here.
    caseless = Counter(
        tuple(key)
        for inputs, outputs, *key in compared.filter(case=None).values_list("inputs", "outputs", *columns)
        if _is_beyond(Evaluation(inputs=inputs, outputs=outputs).judgement)
    )
    rows = compared.values_list(*columns).annotate(
        results=Count("pk", filter=Q(reason="")),
        beyond=Count("pk", filter=Q(case__gte=3)),
        failing=Count("pk", filter=Q(verdict__in=_FAILING)),
    )
    found = []
    for *key, results, beyond, failing in rows.order_by(*columns):
        point, lower, upper, text, unit, condition, allowed = key
        bounds = statements.format_limit(engine.parse_limit(lower, upper, unit, decimal="point")) or phrase(text)
        limit = ", ".join(filter(None, [bounds, phrase(condition)]))
        found.append(Exceedances(point or "", limit, results, beyond + caseless[tuple(key)], failing, allowed))
    return found


def _is_beyond(judgement: engine.Judgement) -> bool:
    if judgement.value.number is None:
        return judgement.fails
    bare = engine.Measurement(judgement.parameter, judgement.value, judgement.unit, oxygen_corrected=True)
    return engine.judge(bare, judgement.limit).fails
