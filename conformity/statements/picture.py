"""Standalone SVG documents: the small picture beside a verdict, and a rule's labelled figure for the procedure."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from html import escape
from math import inf, log10

from conformity import engine
from conformity.engine import Flag, Judgement, Limit, Measurement, Reason, Rule, Uncertainty, Value, ValueKind
from conformity.language import gettext as _
from conformity.statements.drawing import (
    ACCEPTANCE,
    GUARD_BAND,
    INK,
    REJECTION,
    Axis,
    Zones,
    background,
    element,
    line,
    result_bar,
    svg,
)
from conformity.statements.labels import verdict_label
from conformity.statements.numbers import format_limit
from conformity.statements.printing import printed
from conformity.statements.rules import rule_name

_MARGIN = 0.18
_WIDTH, _LEFT, _RIGHT, _TOP, _ROW = 640, 92.0, 408.0, 42.0, 30.0
_FONTS = "Noto Sans, DejaVu Sans, Segoe UI, Arial, sans-serif"
# The four cases, in multiples of U from the limit.
_OFFSETS = ("-1.6", "-0.5", "0.5", "1.6")


def picture(judgement: Judgement, width: int = 160, height: int = 26) -> str:
    """The result and its uncertainty over the zones of the rule; empty if it was not compared with a numeric limit."""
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


def rule_figure(rule: Rule) -> str:
    """Results around an upper limit, each with its case and the verdict that the engine gives it under the rule."""
    examples = _examples(rule)
    zones = zones_of(examples[0])
    points = [float(each.value.number or 0) for each in examples]
    half_width = float(examples[0].uncertainty.amount) if examples[0].uncertainty else 0.0
    axis = Axis(points[0] - 1.4 * half_width, points[-1] + 1.4 * half_width, _LEFT, _RIGHT)
    bottom = _TOP + _ROW * len(examples)
    shapes = [*background(zones, axis, _TOP, bottom), *_limit_labels(zones, axis)]
    for index, (example, at) in enumerate(zip(examples, points, strict=True)):
        y = _TOP + _ROW * (index + 0.5)
        shapes += result_bar(axis, at, half_width, y)
        shapes.append(_text(_("Case %(case)s") % {"case": example.case}, _LEFT - 10, y + 4, text_anchor="end"))
        shapes.append(_text(verdict_label(example.verdict), _RIGHT + 10, y + 4, font_weight="bold"))
    shapes += _legend(zones, bottom + 22)
    labelled = element("g", "".join(shapes), font_family=_FONTS, font_size=12, fill=INK)
    return svg(_WIDTH, int(bottom + 56), rule_name(rule), [labelled])


def _examples(rule: Rule) -> list[Judgement]:
    """The four cases, and a further result wherever a wide guard band would hide a verdict."""
    drawn = replace(rule, name="", max_u=None, min_tur=None, round="")
    uncertainty = rule.w or Decimal(1)
    limit = Limit(upper=3 * uncertainty)

    def judged(offset: Decimal) -> Judgement:
        value = Value(ValueKind.NUMBER, (3 + offset) * uncertainty)
        return engine.judge(Measurement("", value, "", Uncertainty(uncertainty)), limit, drawn)

    offsets = [Decimal(each) for each in _OFFSETS]
    for edge in zones_of(judged(Decimal(0))).edges:
        offset = Decimal(edge) / uncertainty - 3
        if abs(offset) > Decimal("1.55"):
            offsets.append(offset + Decimal("0.6").copy_sign(offset))
    return [judged(offset) for offset in sorted(offsets)]


def _limit_labels(zones: Zones, axis: Axis) -> Iterator[str]:
    tolerance, acceptance = axis.x(zones.tolerance[1]), axis.x(zones.acceptance[1])
    if tolerance == acceptance:
        yield _text(_("Tolerance limit = acceptance limit"), tolerance, _TOP - 8, text_anchor="middle")
        return
    inward = acceptance < tolerance
    yield line(tolerance, _TOP - 20, tolerance, _TOP)
    yield _text(_("Tolerance limit"), tolerance, _TOP - 25, text_anchor="middle")
    yield _text(
        _("Acceptance limit"), acceptance + (-2 if inward else 2), _TOP - 6, text_anchor="end" if inward else "start"
    )


def _legend(zones: Zones, y: float) -> Iterator[str]:
    entries = [(ACCEPTANCE, _("Acceptance zone")), (REJECTION, _("Rejection zone"))]
    if zones.acceptance != zones.tolerance:
        entries.insert(1, (GUARD_BAND, _("Guard band")))
    for index, (colour, label) in enumerate(entries):
        x = _LEFT + 170 * index
        yield element("rect", x=x, y=y - 10, width=12, height=12, fill=colour, stroke=INK, stroke_width=0.5)
        yield _text(label, x + 18, y)
    yield from result_bar(Axis(-1, 1, _LEFT, _LEFT + 26), 0, 1, y + 18)
    yield _text(_("Result with its expanded uncertainty"), _LEFT + 34, y + 22)


def _text(text: str, x: float, y: float, **attributes: object) -> str:
    return element("text", escape(text), x=x, y=y, **attributes)
