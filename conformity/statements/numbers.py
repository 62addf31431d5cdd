"""Numbers, dates and limits as each language writes them."""

import datetime
import re
from decimal import ROUND_HALF_UP, Decimal

from conformity.engine import Limit, plain
from conformity.engine.numbers import EXACT
from conformity.language import get_language
from conformity.library import phrase, unit_text

_POINT = re.compile(r"(?<=\d)\.(?=\d)")
_DATES = {"en": "%Y-%m-%d", "pl": "%d.%m.%Y"}
_SMALLEST_SHARE = 1e-6


def format_number(number: Decimal | int | str) -> str:
    """Every digit, no exponent and no grouping, with the language's decimal mark. Text such as `<0.5` is taken too."""
    text = plain(number) if isinstance(number, Decimal) else str(number)
    return text if get_language() == "en" else _POINT.sub(",", text)


def format_percent(share: float) -> str:
    """A probability to two significant digits of its distance from 0 or 1, so that it never seems certain."""
    distance = min(share, 1 - share)
    if distance < _SMALLEST_SHARE:
        return format_number("< 0.0001\u00a0%" if share < 0.5 else "> 99.9999\u00a0%")
    percent = to_place(Decimal(repr(share)) * 100, significant(Decimal(repr(distance)) * 100, 2).adjusted() - 1)
    return in_percent(percent.normalize())


def in_percent(percent: Decimal | int) -> str:
    return f"{format_number(percent)}\u00a0%"


def format_level(level: float) -> str:
    """A coverage probability as it is quoted: 95 % for k = 2, 99.7 % for k = 3."""
    return in_percent(round(level * 100)) if level < 0.99 else format_percent(min(round(level, 3), 0.999))


def format_date(date: datetime.date) -> str:
    return date.strftime(_DATES.get(get_language(), "%d.%m.%Y."))


def format_limit(limit: Limit | None, *, unit: bool = True) -> str:
    """With the act's own digits: `≤ 0.10 µg/l`, `6.5 – 9.5`, `< 1000 CFU/l` or the required answer."""
    if limit is None or not limit.is_numeric:
        return with_portion(phrase(limit.text), limit.unit if unit else "") if limit else ""
    return with_unit(format_bounds(limit.lower, limit.upper, limit), limit.unit if unit else "")


def format_bounds(lower: Decimal | None, upper: Decimal | None, limit: Limit) -> str:
    """Tolerance or acceptance limits, which are strict where ``limit`` is."""
    sides = []
    if lower is not None:
        sides.append(f"{'>' if limit.lower_strict else '≥'}\u00a0{format_number(lower)}")
    if upper is not None:
        sides.append(f"{'<' if limit.upper_strict else '≤'}\u00a0{format_number(upper)}")
    if lower is not None and upper is not None and not (limit.lower_strict or limit.upper_strict):
        return f"{format_number(lower)} – {format_number(upper)}"
    return "; ".join(sides)


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit_text(unit)}" if text and unit and unit != "pH" else text


def with_portion(answer: str, unit: str) -> str:
    """An answer in words takes no unit, but does take the amount that was tested: `absent /25 g`."""
    return with_unit(answer, unit if unit.lstrip("/ ")[:1].isdigit() else "")


def to_place(number: Decimal, place: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """Round to a multiple of 10 to the power of ``place``."""
    rounded = number.quantize(Decimal(1).scaleb(place), rounding, EXACT)
    return rounded if rounded else rounded.copy_abs()


def significant(number: Decimal, digits: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    """0.996 to two digits is 1.0: a carry moves the last place too."""
    if not number:
        return number
    rounded = to_place(number, number.adjusted() - digits + 1, rounding)
    return to_place(rounded, rounded.adjusted() - digits + 1)


def last_place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)
