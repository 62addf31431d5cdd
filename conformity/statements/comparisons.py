"""A rule's inequalities with a result's own figures in them. They show a verdict and never decide one."""

from collections.abc import Iterator
from decimal import Decimal, localcontext

from conformity.engine import Flag, Judgement, Limit, ValueKind
from conformity.engine.numbers import FINE, SHOWN
from conformity.statements.numbers import format_number
from conformity.statements.rules import threshold

# Which way each comparison moves the result by w: 1 towards the limit, -1 away from it.
_SHIFTS = {"guarded-acceptance": (1,), "guarded-rejection": (-1,), "non-binary": (1, 0, -1)}


def figure(number: Decimal) -> str:
    """In full, or to twelve digits where it is longer."""
    return format_number(SHOWN.plus(number))


def comparisons(judgement: Judgement, limit: Limit) -> list[str]:
    number = judgement.value.number if judgement.rounded is None else judgement.rounded
    if number is None or not limit.is_numeric or Flag.NONE_FOUND in judgement.flags:
        return []
    kind, uncertainty = judgement.rule.kind, judgement.uncertainty
    with localcontext(FINE):
        if kind == "probability" and judgement.probability_of_conformity is not None:
            probability, needed = Decimal(repr(judgement.probability_of_conformity)), threshold(judgement.rule)
            return [f"Pc = {figure(probability)} {_sign(probability, needed)} {figure(needed)}"]
        if kind == "rss" and uncertainty and limit.upper is not None:
            return [_squares(number, uncertainty.amount, limit.lower, limit.upper)]
        return [*_shifted(judgement, number, limit)]


def probability_formula(judgement: Judgement, limit: Limit) -> str:
    """The distribution function at each limit, between an equals sign and a space; empty for an exact result."""
    number, uncertainty = judgement.value.number, judgement.uncertainty
    if number is None or uncertainty is None or not uncertainty.amount:
        return ""
    function = "Φ" if uncertainty.dof is None else f"t[ν = {figure(uncertainty.dof)}]"
    symbols, figures = [], []
    for name, bound, absent in (("TU", limit.upper, "1"), ("TL", limit.lower, "")):
        if bound is None or (judgement.is_logarithmic and bound <= 0):
            symbols.append(absent)
            figures.append(absent)
            continue
        if judgement.is_logarithmic and number <= 0:
            return ""
        with localcontext(FINE):
            distance = (bound / number).log10() if judgement.is_logarithmic else bound - number
            score = distance * uncertainty.k / uncertainty.amount
        written = f"log10({name} / y)" if judgement.is_logarithmic else f"({name} − y)"
        symbols.append(f"{function}({written} / u)")
        figures.append(f"{function}({format_number(f'{float(score):.5g}')})")
    return f"= {' − '.join(filter(None, symbols))} = {' − '.join(filter(None, figures))} "


def _sign(left: Decimal, right: Decimal) -> str:
    return "<" if left < right else ">" if left > right else "="


def _squares(number: Decimal, uncertainty: Decimal, lower: Decimal | None, upper: Decimal) -> str:
    if lower is None:
        left, right = max(number, Decimal(0)) ** 2 + uncertainty**2, upper**2
        written = "y² + U²" if number > 0 else "U²"
        return f"{written} = {figure(left)} {_sign(left, right)} TU² = {figure(right)}"
    left, right = (number - (lower + upper) / 2) ** 2 + uncertainty**2, ((upper - lower) / 2) ** 2
    return f"(y − (TL + TU)/2)² + U² = {figure(left)} {_sign(left, right)} ((TU − TL)/2)² = {figure(right)}"


def _shifted(judgement: Judgement, number: Decimal, limit: Limit) -> Iterator[str]:
    """The result is moved rather than the limit, which holds for a relative U as well."""
    width = judgement.guard_band and judgement.guard_band.normalize()
    # A censored result is compared at its bound.
    symbol = "y" if judgement.value.kind is ValueKind.NUMBER else "y₀"
    for name, bound, towards in (("TL", limit.lower, -1), ("TU", limit.upper, 1)):
        if bound is None:
            continue
        start, written, against, target = number, symbol, bound, f"{name} = {figure(bound)}"
        is_plain = judgement.is_logarithmic and min(number, bound) <= 0
        if judgement.is_logarithmic and not is_plain:
            start, written, against, target = (number / bound).log10(), f"log10({symbol} / {name})", Decimal(0), "0"
        for shift in _SHIFTS.get(judgement.rule.kind, (0,)) if width and not is_plain else (0,):
            moved = start + shift * towards * width if shift and width else start
            operator = "+" if shift * towards > 0 else "−"
            working = f" {operator} w = {figure(start)} {operator} {figure(width)}" if shift and width else ""
            yield f"{written}{working} = {figure(moved)} {_sign(moved, against)} {target}"
            if (against - moved) * towards > 0:
                break
