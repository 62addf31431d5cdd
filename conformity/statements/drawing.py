"""SVG that needs no style sheet and no identifier, so that it can be inlined many times under a strict CSP."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from math import inf

INK = "#1f2933"
ACCEPTANCE, GUARD_BAND, REJECTION = "#cfe9d6", "#fbe6a8", "#f3c1bd"


@dataclass(frozen=True)
class Zones:
    """Positions on the scale that is drawn; infinite on a side with no limit."""

    tolerance: tuple[float, float]
    acceptance: tuple[float, float]
    outer: tuple[float, float]  # rejection beyond both this and the tolerance

    @property
    def edges(self) -> list[float]:
        return sorted({each for each in (*self.tolerance, *self.acceptance, *self.outer) if abs(each) != inf})

    def colour_at(self, at: float) -> str:
        inside = [low <= at <= high for low, high in (self.tolerance, self.acceptance, self.outer)]
        return ACCEPTANCE if inside[0] and inside[1] else GUARD_BAND if inside[0] or inside[2] else REJECTION


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    left: float
    right: float

    def x(self, at: float) -> float:
        share = (at - self.low) / (self.high - self.low)
        return self.left + min(max(share, 0), 1) * (self.right - self.left)


def element(tag: str, content: str = "", **attributes: object) -> str:
    """``content`` is markup; the attributes are escaped."""
    written = "".join(_attribute(name, value) for name, value in attributes.items())
    return f"<{tag}{written}>{content}</{tag}>" if content else f"<{tag}{written}/>"


def _attribute(name: str, value: object) -> str:
    written = f"{value:.1f}" if isinstance(value, float) else escape(str(value))
    return f' {name.replace("_", "-")}="{written}"'


def svg(width: int, height: int, title: str, shapes: Iterable[str]) -> str:
    content = element("title", escape(title)) + "".join(shapes)
    box = f"0 0 {width} {height}"
    size = {"width": width, "height": height}
    return element(
        "svg", content, xmlns="http://www.w3.org/2000/svg", viewBox=box, role="img", aria_label=title, **size
    )


def line(x1: float, y1: float, x2: float, y2: float, width: float = 1.5, **attributes: object) -> str:
    return element("line", "", x1=x1, y1=y1, x2=x2, y2=y2, stroke=INK, stroke_width=width, **attributes)


def background(zones: Zones, axis: Axis, top: float, bottom: float) -> Iterator[str]:
    """The zones, with a solid line at each tolerance limit and a dashed one at each edge of a guard band."""
    stops = [axis.low, *(each for each in zones.edges if axis.low < each < axis.high), axis.high]
    for start, end in pairwise(stops):
        left, right = round(axis.x(start), 1), round(axis.x(end), 1)
        colour = zones.colour_at((start + end) / 2)
        yield element("rect", x=left, y=top, width=right - left, height=bottom - top, fill=colour)
    for at in dict.fromkeys((*zones.acceptance, *zones.outer)):
        if axis.low < at < axis.high and at not in zones.tolerance:
            yield line(axis.x(at), top, axis.x(at), bottom, 1.0, stroke_dasharray="3 2")
    for at in zones.tolerance:
        if axis.low < at < axis.high:
            yield line(axis.x(at), top, axis.x(at), bottom)


def result_bar(axis: Axis, at: float, half_width: float, y: float) -> Iterator[str]:
    if half_width:
        left, right = axis.x(at - half_width), axis.x(at + half_width)
        yield line(left, y, right, y)
        yield from (line(end, y - 4, end, y + 4) for end in (left, right))
    yield element("circle", cx=axis.x(at), cy=y, r=3.2, fill=INK, stroke="#fff", stroke_width=0.8)
