"""Risk in sentences that a client understands."""

from collections.abc import Iterable
from decimal import ROUND_CEILING, Decimal

from conformity.engine import Judgement, Rule, Verdict
from conformity.engine.numbers import TWO
from conformity.language import gettext as _
from conformity.statements.numbers import format_percent, in_percent, significant

ACCEPTING = (Verdict.PASS, Verdict.CONDITIONAL_PASS)
# ILAC-G8:09/2019 quotes these round figures, in per cent, for exact risks that lie just under them.
_QUOTED = ((0, "0.0001"), (0.134, "0.16"), (2.27, "2.5"), (4.84, "5"))


def risk_bound(rule: Rule, verdict: Verdict, judgements: Iterable[Judgement] = ()) -> str:
    """The most that this verdict risks under the rule, rounded up; empty where the rule sets no bound.

    The rule's bound is for one limit and k = 2. Given results, it is for their k, and at least their own risk.
    """
    judged = [each for each in judgements if each.uncertainty]
    coverages = {(each.uncertainty.k, each.uncertainty.dof) for each in judged if each.uncertainty} or {(TWO, None)}
    risks = [*(rule.worst_risk(verdict, k, dof) for k, dof in coverages), *(each.risk for each in judged)]
    if all(risk is None for risk in risks):
        return ""
    # Ten digits, so that a float's last bit does not turn 5 % into 5.1 %.
    percent = Decimal(f"{100 * max(risk for risk in risks if risk is not None):.10g}")
    quoted = next((Decimal(figure) for least, figure in _QUOTED if least <= percent <= Decimal(figure)), None)
    return in_percent(quoted or significant(percent, 2, ROUND_CEILING).normalize())


def risk_sentence(judgement: Judgement) -> str:
    """The result's own specific risk; empty where it has none."""
    if judgement.risk is None:
        return ""
    if judgement.uncertainty and not judgement.uncertainty.amount:
        return _("The result is taken as exact, so its uncertainty adds no risk.")
    if judgement.verdict in ACCEPTING:
        sentence = _(
            "The result is accepted. The chance that the true value is nevertheless beyond the limit is %(risk)s."
        )
    else:
        sentence = _(
            "The result is rejected. The chance that the true value is nevertheless within the limit is %(risk)s."
        )
    return sentence % {"risk": format_percent(judgement.risk)}
