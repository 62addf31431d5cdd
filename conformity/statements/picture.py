"""The small picture beside a verdict: the result and its uncertainty over the zones of the rule."""

from collections.abc import Iterator
from decimal import Decimal
from math import inf, log10

from conformity.engine import Flag, Judgement, Reason, ValueKind
from conformity.language import gettext as _
from conformity.statements.drawing import INK, Axis, Zones, background, element, line, result_bar, svg
from conformity.statements.labels import verdict_label
from conformity.statements.numbers import format_limit
from conformity.statements.printing import printed

_MARGIN = 0.18


def picture(judgement: Judgement, width: int = 160, height: int = 26) -> str:
    """A standalone SVG document; empty for a result that was not compared with a numeric limit."""
    limit, number = judgement.limit, judgement.value.number
    # Zones would suggest a verdict where there is none, except that they show why a range gets none.
    is_range = judgement.reason is Reason.RANGE_SPANS_LIMIT and judgement.value.kind is not ValueKind.NUMBER
    if number is None or limit is None or not limit.is_numeric or (judgement.reason and not is_range):
        return ""
    none_found = Flag.NONE_FOUND in judgement.flags and Flag.CENSORED not in judgement.flags
    zones = zones_of(judgement)
    at = 0.0 if none_found else _position(judgement, number)
    uncertainty = judgement.uncertainty
    on_scale = uncertainty and judgement.is_logarithmic == _is_logarithmic(judgement)
    half_width = float(uncertainty.amount) if uncertainty and on_scale else 0.0
    marks = [at - half_width, at + half_width, *zones.edges]
    margin = (max(marks) - min(marks)) * _MARGIN or abs(at) or 1.0
    axis = Axis(min(marks) - margin, max(marks) + margin, 0.0, float(width))
    if judgement.value.kind is ValueKind.NUMBER or none_found:
        mark = result_bar(axis, at, half_width, height / 2)
    else:
        mark = _arrow(axis.x(at), 2.0 if judgement.value.kind is ValueKind.BELOW else width - 2.0, height / 2)
    title = _("%(verdict)s: result %(result)s, limit %(limit)s") % {
        "verdict": verdict_label(judgement.verdict),
        "result": printed(judgement).text,
        "limit": format_limit(limit),
    }
    return svg(width, height, title, [*background(zones, axis, 0.0, float(height)), *mark])


def zones_of(judgement: Judgement) -> Zones:
    limit = judgement.limit
    assert limit is not None
    tolerance = _interval(judgement, limit.lower, limit.upper)
    acceptance = tolerance
    if Flag.GUARD_BANDS_OVERLAP in judgement.flags:
        acceptance = (inf, -inf)
    elif (judgement.acceptance_lower, judgement.acceptance_upper) != (None, None):
        acceptance = _interval(judgement, judgement.acceptance_lower, judgement.acceptance_upper)
    outer = acceptance
    if judgement.rule.kind == "non-binary" and judgement.is_logarithmic == _is_logarithmic(judgement):
        guard_band = float(judgement.guard_band or 0)
        outer = (tolerance[0] - guard_band, tolerance[1] + guard_band)
    return Zones(tolerance, acceptance, outer)


def _is_logarithmic(judgement: Judgement) -> bool:
    limit = judgement.limit
    numbers = (judgement.value.number, limit.lower, limit.upper) if limit else ()
    return judgement.is_logarithmic and all(number > 0 for number in numbers if number is not None)


def _position(judgement: Judgement, number: Decimal) -> float:
    if _is_logarithmic(judgement):
        return log10(number) if float(number) > 0 else -inf
    return float(number)


def _interval(judgement: Judgement, lower: Decimal | None, upper: Decimal | None) -> tuple[float, float]:
    return -inf if lower is None else _position(judgement, lower), inf if upper is None else _position(judgement, upper)


def _arrow(start: float, end: float, y: float) -> Iterator[str]:
    """A censored result: every value from its bound, an open circle, to the edge."""
    barb = end + (5 if end < start else -5)
    yield line(start, y, end, y)
    yield from (line(end, y, barb, y + side) for side in (-4, 4))
    yield element("circle", cx=start, cy=y, r=3.2, fill="#fff", stroke=INK, stroke_width=1.5)
