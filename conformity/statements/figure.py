"""The labelled figure of a rule, for the procedure and the agreement. The engine gives each verdict in it."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from html import escape

from conformity import engine
from conformity.engine import Judgement, Limit, Measurement, Rule, Uncertainty, Value, ValueKind
from conformity.language import gettext as _
from conformity.statements import drawing
from conformity.statements.drawing import Axis, Zones, element
from conformity.statements.labels import verdict_label
from conformity.statements.picture import zones_of
from conformity.statements.rules import rule_name

_WIDTH, _LEFT, _RIGHT, _TOP, _ROW = 640, 92.0, 408.0, 42.0, 30.0
_FONTS = "Noto Sans, DejaVu Sans, Segoe UI, Arial, sans-serif"
# The four cases, in multiples of U from the limit.
_OFFSETS = ("-1.6", "-0.5", "0.5", "1.6")


def rule_figure(rule: Rule) -> str:
    """A standalone SVG document of results around an upper limit, with the case and the verdict of each."""
    examples = _examples(rule)
    zones = zones_of(examples[0])
    points = [float(each.value.number or 0) for each in examples]
    half_width = float(examples[0].uncertainty.amount) if examples[0].uncertainty else 0.0
    axis = Axis(points[0] - 1.4 * half_width, points[-1] + 1.4 * half_width, _LEFT, _RIGHT)
    bottom = _TOP + _ROW * len(examples)
    shapes = [*drawing.background(zones, axis, _TOP, bottom), *_limit_labels(zones, axis)]
    for index, (example, at) in enumerate(zip(examples, points, strict=True)):
        y = _TOP + _ROW * (index + 0.5)
        shapes += drawing.result_bar(axis, at, half_width, y)
        shapes.append(_text(_("Case %(case)s") % {"case": example.case}, _LEFT - 10, y + 4, text_anchor="end"))
        shapes.append(_text(verdict_label(example.verdict), _RIGHT + 10, y + 4, font_weight="bold"))
    shapes += _legend(zones, bottom + 22)
    labelled = element("g", "".join(shapes), font_family=_FONTS, font_size=12, fill=drawing.INK)
    return drawing.svg(_WIDTH, int(bottom + 56), rule_name(rule), [labelled])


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
    yield drawing.line(tolerance, _TOP - 20, tolerance, _TOP)
    yield _text(_("Tolerance limit"), tolerance, _TOP - 25, text_anchor="middle")
    yield _text(
        _("Acceptance limit"), acceptance + (-2 if inward else 2), _TOP - 6, text_anchor="end" if inward else "start"
    )


def _legend(zones: Zones, y: float) -> Iterator[str]:
    entries = [(drawing.ACCEPTANCE, _("Acceptance zone")), (drawing.REJECTION, _("Rejection zone"))]
    if zones.acceptance != zones.tolerance:
        entries.insert(1, (drawing.GUARD_BAND, _("Guard band")))
    for index, (colour, label) in enumerate(entries):
        x = _LEFT + 170 * index
        yield element("rect", x=x, y=y - 10, width=12, height=12, fill=colour, stroke=drawing.INK, stroke_width=0.5)
        yield _text(label, x + 18, y)
    yield from drawing.result_bar(Axis(-1, 1, _LEFT, _LEFT + 26), 0, 1, y + 18)
    yield _text(_("Result with its expanded uncertainty"), _LEFT + 34, y + 22)


def _text(text: str, x: float, y: float, **attributes: object) -> str:
    return element("text", escape(text), x=x, y=y, **attributes)
