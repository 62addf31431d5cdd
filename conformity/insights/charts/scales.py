"""What the charts share: round figures along an axis, labels, and a rule's zones in the limit's unit."""

import math
from dataclasses import replace
from decimal import Decimal
from html import escape

from conformity import engine
from conformity.engine.risk.global_risks import as_floats
from conformity.refusal import Refusal
from conformity.statements.drawing import INK, Zones, element

Interval = tuple[float, float]


def ticks(low: float, high: float, most: int = 8) -> list[Decimal]:
    rough = (high - low) / most
    power = Decimal(1).scaleb(math.floor(math.log10(rough)))
    step = next((each * power for each in (1, 2, 5) if each * power >= rough), power.scaleb(1))
    return [step * each for each in range(math.ceil(low / float(step)), math.floor(high / float(step)) + 1)]


def padded(marks: list[float], share: float) -> Interval:
    """A range with room round the marks, however close together they lie."""
    low, high = min(marks), max(marks)
    margin = max((high - low) * share, abs(high) * 1e-9) if high > low else abs(high) / 2 or 1.0
    return low - margin, high + margin


def label(text: str, x: float, y: float, anchor: str = "middle") -> str:
    return element("text", escape(text), x=x, y=y, text_anchor=anchor, font_size=12, fill=INK)


def zones_for(limit: engine.Limit, rule: engine.Rule, uncertainty: engine.Uncertainty | None) -> Zones:
    """Where the verdict changes as the result moves. Under `non-binary`, `fail` begins where guarded rejection does."""

    def passing(each: engine.Rule) -> Interval:
        zone = engine.acceptance_limits(limit, each, uncertainty)
        return as_floats(*zone) if zone else (math.inf, -math.inf)

    tolerance = as_floats(limit.lower, limit.upper)
    try:
        acceptance = passing(rule)
        outer = passing(replace(rule, kind="guarded-rejection", name="")) if rule.kind == "non-binary" else acceptance
    except Refusal:
        return Zones(tolerance, tolerance, tolerance)
    return Zones(tolerance, acceptance, outer)
