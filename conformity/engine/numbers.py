"""Decimal text in and out, and arithmetic that loses no digit."""

import re
from collections.abc import Iterable
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from typing import Literal

from conformity.language import gettext as _
from conformity.refusal import Refusal

DecimalMark = Literal["point", "comma"]

# Sums and products in this context are exact. It must never divide.
EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN, rounding=ROUND_HALF_EVEN)
# For figures that are shown or turned into probabilities; no verdict rests on them.
SHOWN = Context(prec=12, rounding=ROUND_HALF_EVEN)
FINE = Context(prec=50, rounding=ROUND_HALF_EVEN)
add, subtract, multiply = EXACT.add, EXACT.subtract, EXACT.multiply
ZERO, ONE, TWO, HALF, PER_CENT = Decimal(0), Decimal(1), Decimal(2), Decimal("0.5"), Decimal("0.01")

_LONGEST = 60
_LARGEST_EXPONENT = 30
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SIGNS = str.maketrans("−–‐‑\u00a0\u202f\u2009", "----   ")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[0-9.,][0-9., ]*?)"
    r"(?: ?[eEеЕ](?P<e>[+-]?[0-9]{1,4})| ?[x×х*·] ?10(?:\^(?P<power>[+-]?[0-9]{1,4})|(?P<raised>[⁻⁺]?[⁰¹²³⁴-⁹]{1,4})))?"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ .,])[0-9]{3}(?:\1[0-9]{3})*")
_FRACTION = re.compile(r"[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}")


class AmbiguousNumber(Refusal):
    """A number that reads differently with a decimal point and with a decimal comma."""


def parse_number(text: str, decimal: DecimalMark | None = None) -> Decimal:
    """Read a number as people write it, keeping its trailing zeros.

    With no decimal mark given either is taken, but `1,234` is refused; `1.234` is the form that the product stores.
    """
    if decimal != "comma" and _PLAIN.fullmatch(text):
        return Decimal(text)
    match = _NUMBER.fullmatch(text.translate(_SIGNS).strip()) if len(text) <= _LONGEST else None
    if match is None:
        raise _not_a_number(text)
    digits = _read_digits(match["digits"], decimal, text)
    exponent = match["e"] or match["power"] or (match["raised"] or "0").translate(_SUPERSCRIPTS)
    number = Decimal(f"{match['sign']}{digits}E{exponent}")
    if abs(number.adjusted()) > _LARGEST_EXPONENT:
        raise Refusal(_("“%(text)s” is too large or too small to be a measurement. Check it.") % {"text": text})
    return number


def _read_digits(digits: str, decimal: DecimalMark | None, text: str) -> str:
    point, comma = _read_with(digits, "."), _read_with(digits, ",")
    if decimal is None and point and comma and point != comma and "," in digits:
        raise AmbiguousNumber(
            _("“%(text)s” may mean %(one)s or %(other)s. Say which decimal mark is used, or write it in that form.")
            % {"text": text, "one": comma, "other": point}
        )
    reading = {None: point or comma, "point": point, "comma": comma}[decimal]
    if reading:
        return reading
    if point:
        raise Refusal(_("“%(text)s” has a decimal point where a comma is expected. Use a comma.") % {"text": text})
    if comma:
        raise Refusal(_("“%(text)s” has a decimal comma where a point is expected. Use a point.") % {"text": text})
    raise _not_a_number(text)


def _read_with(digits: str, mark: str) -> str | None:
    whole, found, fraction = digits.partition(mark)
    if grouped := _GROUPED.fullmatch(whole):
        whole = whole.replace(grouped[1], "")
    if not (whole.isdigit() or (not whole and fraction)) or not _FRACTION.fullmatch(fraction):
        return None
    if found and not fraction:
        return None
    return f"{whole}.{fraction.replace(' ', '')}" if found else whole


def _not_a_number(text: str) -> Refusal:
    return Refusal(_("“%(text)s” is not a number. Write it like 9.2, 9,2 or 1.2E-3.") % {"text": text[:_LONGEST]})


def plain(number: Decimal) -> str:
    """The number with all its digits and no exponent."""
    text = str(number)
    return format(number, "f") if "E" in text else text


def quotient(top: Decimal, bottom: Decimal) -> Decimal:
    """``top / bottom`` in full where it terminates, otherwise to twelve significant digits."""
    if bottom is ONE:
        return top
    full = FINE.divide(top, bottom)
    return full if multiply(full, bottom) == top else SHOWN.plus(full)


def root(number: Decimal) -> Decimal:
    """The square root in full where it terminates, otherwise to twelve significant digits."""
    full = FINE.sqrt(number)
    return full if multiply(full, full) == number else SHOWN.plus(full)


def total(parts: Iterable[tuple[Decimal, Decimal]]) -> tuple[Decimal, Decimal]:
    """The sum of quotients, as a numerator and a denominator."""
    top, bottom = ZERO, ONE
    for number, scale in parts:
        if scale == bottom:
            top = add(top, number)
        elif not EXACT.remainder(bottom, scale):
            top = add(top, multiply(number, EXACT.divide_int(bottom, scale)))
        else:
            top, bottom = add(multiply(top, scale), multiply(number, bottom)), multiply(bottom, scale)
    return top, bottom
