"""Results over time, each with its uncertainty bar over the limits and guard bands that it was judged by."""

import datetime as dt
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from itertools import groupby, pairwise

from conformity.engine import ValueKind, Verdict
from conformity.insights.charts.scales import Interval, label, padded, ticks
from conformity.statements import format_date, format_number
from conformity.statements.drawing import INK, Axis, Zones, element, line, svg

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 960, 340, 64.0, 948.0, 24.0, 312.0
#: The shapes of the verdicts' badges, about the origin.
_SHAPES = {
    Verdict.CONDITIONAL_FAIL: "M0-5.5 5 4H-5z",
    Verdict.FAIL: "M-3-5 0-2 3-5 5-3 2 0 5 3 3 5 0 2-3 5-5 3-2 0-5-3z",
}
_DISC, _HALF_DISC, _SQUARE = "M-4 0a4 4 0 0 0 8 0a4 4 0 0 0-8 0", "M0-4a4 4 0 0 0 0 8z", "M-3-3h6v6h-6z"


@dataclass(frozen=True)
class Mark:
    day: dt.date
    at: float
    bar: Interval
    kind: ValueKind
    verdict: str
    zones: Zones | None
    title: str


def trend_chart(title: str, unit: str, marks: Sequence[Mark], *, logarithmic: bool = False) -> str:
    """The marks come in order of date. On a logarithmic scale all must be above zero."""

    def place(value: float) -> float:
        return value if not logarithmic else math.log10(value) if value > 0 else -math.inf

    values = [place(at) for mark in marks for at in (*mark.bar, *(mark.zones.edges if mark.zones else ()))]
    finite = [each for each in values if math.isfinite(each)]
    low, high = padded(finite, 0.1)
    lowest = low if logarithmic or min(finite) < 0 else max(low, 0.0)
    if not logarithmic and not any(finite):
        # Nothing was ever found against a limit of zero: whole counts on the scale, and the limit clear of the axis.
        low, high, lowest = -1.0, 5.0, 0.0
    upward = Axis(low if min(finite) == 0 else lowest, high, BOTTOM, TOP)
    first, last = marks[0].day.toordinal(), marks[-1].day.toordinal()
    margin = max((last - first) * 0.04, 1)
    across = Axis(first - margin, last + margin, LEFT, RIGHT)

    def y(value: float) -> float:
        return upward.x(place(value))

    shapes = [*_bands(marks, across, y), label(unit, LEFT, TOP - 10, "start")]
    for tick in _powers(low, high) if logarithmic else ticks(lowest, high):
        at = y(float(tick))
        shapes += [line(LEFT - 4, at, LEFT, at, 1.0), label(format_number(tick), LEFT - 7, at + 4, "end")]
    for day in range(first, last + 1, max(math.ceil((last - first + 1) / 7), 1)):
        x = across.x(day)
        shapes += [line(x, BOTTOM, x, BOTTOM + 4, 1.0), label(format_date(dt.date.fromordinal(day)), x, BOTTOM + 18)]
    shapes += [line(LEFT, TOP, LEFT, BOTTOM, 1.0), line(LEFT, BOTTOM, RIGHT, BOTTOM, 1.0)]
    for date, same_day in groupby(marks, lambda mark: mark.day):
        beside = list(same_day)
        for index, mark in enumerate(beside):
            shift = (index - (len(beside) - 1) / 2) * min(10, 40 / len(beside))
            shapes.append(_mark(mark, across.x(date.toordinal()) + shift, y))
    return svg(WIDTH, HEIGHT, title, shapes)


def _powers(low: float, high: float) -> list[Decimal]:
    multiples = (1, 2, 5) if high - low < 4 else (1,)
    powers = range(math.floor(low), math.ceil(high) + 1, math.ceil((high - low) / 12))
    figures = (Decimal(each).scaleb(power) for power in powers for each in multiples)
    return [each for each in figures if low <= each.log10() <= high]


def _bands(marks: Sequence[Mark], across: Axis, y: Callable[[float], float]) -> Iterator[str]:
    """A limit or guard band that changed is drawn as a step, half way between the two samples."""
    runs = [(zones, list(run)) for zones, run in groupby(marks, lambda mark: mark.zones)]
    between = (across.x((a[-1].day.toordinal() + b[0].day.toordinal()) / 2) for (_, a), (_, b) in pairwise(runs))
    for (zones, _run), (left, right) in zip(runs, pairwise([LEFT, *between, RIGHT]), strict=True):
        if zones is None:
            continue
        for start, end in pairwise([-math.inf, *zones.edges, math.inf]):
            within = math.nextafter(end, start) if math.isinf(start) else math.nextafter(start, end)
            size = {"width": right - left, "height": y(start) - y(end)}
            yield element("rect", "", x=left, y=y(end), fill=zones.colour_at(within), **size)
        for at in zones.edges:
            if TOP < y(at) < BOTTOM:
                dashes = "none" if at in zones.tolerance else "4 3"
                yield line(left, y(at), right, y(at), 1.5 if at in zones.tolerance else 1.0, stroke_dasharray=dashes)


def _mark(mark: Mark, x: float, y: Callable[[float], float]) -> str:
    at, shapes = y(mark.at), [element("title", escape(mark.title))]

    def shape(path: str, fill: str) -> str:
        return element("path", d=path, fill=fill, stroke=INK, transform=f"translate({x:.1f} {at:.1f})")

    if mark.kind is not ValueKind.NUMBER:
        arrow = "M0 4v10m-3-4 3 4 3-4" if mark.kind is ValueKind.BELOW else "M0-4v-10m-3 4 3-4 3 4"
        return element("g", "".join([*shapes, shape(arrow, "none"), shape(_DISC, "#fff")]), data_mark="censored")
    low, high = map(y, mark.bar)
    if low != high:
        shapes += [line(x, low, x, high, 1.0), *(line(x - 3, end, x + 3, end, 1.0) for end in (low, high))]
    if mark.verdict == Verdict.CONDITIONAL_PASS:
        shapes += [shape(_DISC, "#fff"), shape(_HALF_DISC, INK)]
    elif mark.verdict in ("", Verdict.NOT_EVALUATED):
        shapes.append(shape(_SQUARE, "#fff"))
    else:
        shapes.append(shape(_SHAPES.get(Verdict(mark.verdict), _DISC), INK))
    return element("g", "".join(shapes), data_mark=mark.verdict or "unjudged")
