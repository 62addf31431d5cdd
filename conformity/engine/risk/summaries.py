"""Global risks as a small table of text."""

from decimal import Decimal

from conformity.engine.numbers import plain
from conformity.engine.risk.global_risks import GlobalRisk
from conformity.language import get_language
from conformity.language import gettext as _


def summary(risk: GlobalRisk) -> str:
    def number(figure: Decimal | str | None) -> str:
        text = plain(figure) if isinstance(figure, Decimal) else figure
        return (text or "–").replace(".", "." if get_language() == "en" else ",")

    def per_cent(share: float) -> str:
        return number(f"{100 * share:.4g} %")

    rows = {
        _("Decision rule"): str(risk.rule),
        _("Lower acceptance limit"): number(risk.acceptance_lower),
        _("Upper acceptance limit"): number(risk.acceptance_upper),
        _("Items that truly conform"): per_cent(risk.conforming),
        _("Global risk of false acceptance"): per_cent(risk.false_accept),
        _("Global risk of false rejection"): per_cent(risk.false_reject),
    }
    width = max(map(len, rows)) + 2
    lines = [f"{name:<{width}}{value}" for name, value in rows.items()]
    if risk.acceptance_lower is None and risk.acceptance_upper is None:
        lines.append(_("The guard bands leave no acceptance zone, so nothing passes."))
    return "\n".join(lines)
