"""Exact factors between units. Prefixes need no registry, so pint is loaded only for different base units."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from conformity.engine.codes import ConversionKind
from conformity.engine.judgements import Conversion
from conformity.engine.numbers import EXACT, FINE, ONE, multiply
from conformity.engine.unit_names import Powers, Unit, read_unit

# Base unit: its name in pint, and the base that it is expressed in.
_RELATIVES = {
    **{name: (name, "second") for name in ("second", "minute", "hour", "day", "year")},
    **{name: (name, "pa") for name in ("bar", "psi", "atm")},
    **{"pa": ("pascal", "pa"), "mmhg": ("mmHg", "pa"), "bq": ("becquerel", "bq"), "ci": ("curie", "bq")},
    **{"sv": ("sievert", "sv"), "rem": ("rem", "sv"), "g": ("gram", "g"), "lb": ("pound", "g")},
    **{"m": ("meter", "m"), "ft": ("foot", "m")},
}
_TEMPERATURES = {"degc": "degC", "degf": "degF", "kelvin": "kelvin"}
_PART: tuple[Powers, Powers] = ((("part", 1),), ())
_MASS_FRACTION: tuple[Powers, Powers] = ((("g", 1),), (("g", 1),))
_VOLUME_FRACTION: tuple[Powers, Powers] = ((("m", 3),), (("m", 3),))


@lru_cache(maxsize=4096)
def unit_conversion(source: str, target: str) -> Conversion | None:
    """How a value in one unit becomes one in the other; none if it cannot."""
    one, other = read_unit(source), read_unit(target)
    if one.notes != other.notes:
        return None
    offset = Fraction(0)
    shapes = {(one.top, one.bottom), (other.top, other.bottom)}
    # Noise acts write dB for levels that they define as A-weighted. A result in plain dB may have any weighting.
    a_weighted = (one, other) == (read_unit("dB(A)"), read_unit("dB"))
    if len(shapes) == 1 or a_weighted or shapes in ({_PART, _MASS_FRACTION}, {_PART, _VOLUME_FRACTION}):
        factor = one.factor / other.factor
    elif (scales := (_temperature(one), _temperature(other))) and all(scales):
        offset, at_one = (_ask_pint(each, *scales) for each in (0, 1))
        factor = at_one - offset
    elif _kin(one) == _kin(other):
        factor = one.factor / other.factor * _size(one) / _size(other)
    else:
        return None
    numerator, denominator = _as_decimals(factor)
    return Conversion(ConversionKind.UNIT, source, target, numerator, denominator, _offset(offset, denominator))


@lru_cache(maxsize=4096)
def is_count_unit(unit: str) -> bool:
    return read_unit(unit).top == (("count", 1),)


def is_molar_unit(unit: str) -> bool:
    return read_unit(unit).top in {(("mol", 1),), (("eq", 1),)}


def is_known_unit(unit: str) -> bool:
    read = read_unit(unit)
    return not any(base.startswith("?") for base, _power in read.top + read.bottom)


def _temperature(unit: Unit) -> str:
    plain = len(unit.top) == 1 and unit.top[0][1] == 1 and not unit.bottom and unit.factor == 1
    return _TEMPERATURES.get(unit.top[0][0], "") if plain else ""


def _kin(unit: Unit) -> Unit:
    def related(powers: Powers) -> Powers:
        return tuple(sorted((_RELATIVES.get(base, ("", base))[1], power) for base, power in powers))

    return replace(unit, factor=Fraction(1), top=related(unit.top), bottom=related(unit.bottom))


def _size(unit: Unit) -> Fraction:
    size = Fraction(1)
    for powers, side in ((unit.top, 1), (unit.bottom, -1)):
        for base, power in powers:
            name, reference = _RELATIVES.get(base, ("", base))
            if reference != base:
                size *= _ask_pint(1, name, _RELATIVES[reference][0]) ** (power * side)
    return size


def _ask_pint(amount: int, source: str, target: str) -> Fraction:
    return Fraction(_registry().Quantity(Fraction(amount), source).to(target).magnitude)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)


def _as_decimals(factor: Fraction) -> tuple[Decimal, Decimal]:
    """One normalised factor where it terminates, so that a converted value keeps its significant digits."""
    top, bottom = Decimal(factor.numerator), Decimal(factor.denominator)
    whole = FINE.divide(top, bottom)
    return (EXACT.normalize(whole), ONE) if multiply(whole, bottom) == top else (top, bottom)


def _offset(offset: Fraction, denominator: Decimal) -> Decimal:
    scaled = offset * Fraction(denominator)
    return FINE.divide(Decimal(scaled.numerator), Decimal(scaled.denominator))
