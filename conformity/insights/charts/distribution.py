"""A distribution of true values over the zones of a rule."""

from collections.abc import Iterator

from conformity.engine.risk import Process
from conformity.insights.charts.scales import Interval, label, padded, ticks
from conformity.statements import format_number
from conformity.statements.drawing import INK, Axis, Zones, background, element, line, result_bar, svg

WIDTH, HEIGHT, TOP, BOTTOM = 760, 200, 20.0, 176.0
_STEPS = 240


def axis_for(zones: Zones, marks: list[float]) -> Axis:
    return Axis(*padded([*zones.edges, *marks], 0.08), 16.0, WIDTH - 16.0)


def reach(process: Process) -> Interval:
    """Nearly all of it. The landmarks about the middle lie four standard deviations out."""
    landmarks = list(process.landmarks())
    middle = landmarks.index(0.0)
    return process.value_at(0.8 * landmarks[middle - 1]), process.value_at(0.7 * landmarks[middle + 1])


def distribution(
    title: str, zones: Zones, axis: Axis, process: Process | None, result: tuple[float, Interval] | None = None
) -> str:
    """The part of the curve that lies beyond the limits is filled in."""
    shapes = [*background(zones, axis, TOP, BOTTOM), line(axis.left, BOTTOM, axis.right, BOTTOM, 1.0)]
    for tick in ticks(axis.low, axis.high):
        x = axis.x(float(tick))
        shapes += [line(x, BOTTOM, x, BOTTOM + 4, 1.0), label(format_number(tick), x, BOTTOM + 18)]
    for name, at in zip(("TL", "TU"), zones.tolerance, strict=True):
        if axis.low < at < axis.high:
            shapes.append(label(name, axis.x(at), TOP - 6))
    if process:
        shapes += _curve(process, zones, axis)
    if result:
        at, (low, high) = result
        y = BOTTOM - 22
        shapes += [line(axis.x(low), y, axis.x(high), y), *result_bar(axis, at, 0, y)]
        shapes += [line(axis.x(end), y - 4, axis.x(end), y + 4) for end in (low, high)]
    return svg(WIDTH, HEIGHT, title, shapes)


def _curve(process: Process, zones: Zones, axis: Axis) -> Iterator[str]:
    # A narrow curve gets steps of its own, or its peak could fall between those of the axis.
    spans = ((axis.low, axis.high), reach(process))
    grid = {low + (high - low) * step / _STEPS for low, high in spans for step in range(_STEPS + 1)}
    places = sorted(at for at in grid | set(zones.tolerance) if axis.low <= at <= axis.high)
    densities = [process.density(at) for at in places]
    scale = (BOTTOM - TOP - 12) / (max(densities) or 1.0)
    points = {at: f"{axis.x(at):.1f},{BOTTOM - each * scale:.1f}" for at, each in zip(places, densities, strict=True)}
    lower, upper = zones.tolerance
    for tail in ([at for at in places if at <= lower], [at for at in places if at >= upper]):
        if tail:
            ends = [f"{axis.x(at):.1f},{BOTTOM}" for at in (tail[-1], tail[0])]
            yield element("polygon", points=" ".join([*(points[at] for at in tail), *ends]), fill=INK, opacity=0.3)
    yield element("polyline", points=" ".join(points.values()), fill="none", stroke=INK, stroke_width=1.5)
