"""A result's uncertainty in the forms that charts and global risks need."""

import math

from conformity.engine import Judgement, Uncertainty, UncertaintyForm


def general_uncertainty(judgement: Judgement) -> Uncertainty | None:
    """The U that other results of its kind would have: relative again, if it was worked out from a relative one."""
    counted, number, limit = judgement.uncertainty, judgement.value.number, judgement.limit
    if counted is None or number is None or counted.form is not UncertaintyForm.ABSOLUTE:
        return counted
    bases = [number, *((limit.lower, limit.upper) if limit and judgement.rule.u_at == "limit" else ())]
    for measurement in judgement.measurements:
        for given in (measurement.uncertainty, *(each.uncertainty for each in measurement.method_uncertainty)):
            if given and given.form is UncertaintyForm.RELATIVE:
                amounts = (abs(base) * given.amount / 100 for base in bases if base is not None)
                if any(math.isclose(amount, counted.amount) for amount in amounts):
                    return given
    return counted


def bar(at: float, uncertainty: Uncertainty | None) -> tuple[float, float]:
    """The ends of y ± U."""
    if uncertainty is None:
        return at, at
    amount = float(uncertainty.amount)
    if uncertainty.form is UncertaintyForm.LOG10:
        factor = 10 ** min(amount, 12.0) if at > 0 else 1
        return at / factor, at * factor
    if uncertainty.form is UncertaintyForm.RELATIVE:
        amount *= abs(at) / 100
    return at - amount, at + amount
