"""Give a rule's acceptance limits and global risks for a process."""

import argparse
import json
from decimal import Decimal

from conformity.engine import Limit, Uncertainty, parse_bound, parse_number, parse_rule, parse_uncertainty, plain
from conformity.engine.risk import GlobalRisk, global_risk, guard_band_for, parse_process
from conformity.language import LANGUAGES, get_language, override
from conformity.language import gettext as _
from conformity.refusal import at


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(_with_negative_limits(arguments))
    with override(options.language):
        risk = _compute(options)
        print(_as_json(risk) if options.format == "json" else _as_table(risk))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="labcompliance risk", description=__doc__)
    parser.add_argument("--lower", default="", metavar="TL", help="the lower tolerance limit")
    parser.add_argument("--upper", default="", metavar="TU", help="the upper tolerance limit")
    parser.add_argument("--uncertainty", required=True, metavar="U", help="expanded: 0.5, 12%% or '0.3 log10'")
    parser.add_argument("--k", default="", help="the coverage factor (2 unless given)")
    parser.add_argument("--dof", default="", help="degrees of freedom, for Student's t")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--rule", help="the decision rule (simple unless given)")
    choice.add_argument("--target-false-accept", metavar="P", help="find the guard band that just meets this risk")
    parser.add_argument(
        "--process", required=True, help="normal:mean=M,sd=S, lognormal:meanlog=M,sdlog=S or gamma:shape=A,rate=B"
    )
    parser.add_argument("--format", choices=("table", "json"), default="table")
    parser.add_argument("--language", choices=list(LANGUAGES), default=get_language())
    return parser


def _with_negative_limits(arguments: list[str]) -> list[str]:
    """argparse takes -1e-3 and -0,5 for options unless they are joined to their own."""
    joined: list[str] = []
    for each in arguments:
        if joined and joined[-1] in {"--lower", "--upper"} and not each.startswith("--"):
            joined[-1] += f"={each}"
        else:
            joined.append(each)
    return joined


def _compute(options: argparse.Namespace) -> GlobalRisk:
    with at("--lower"):
        lower, lower_strict = parse_bound(options.lower, upper=False)
    with at("--upper"):
        upper, upper_strict = parse_bound(options.upper, upper=True)
    limit = Limit("", lower, upper, "", lower_strict, upper_strict)
    given = ", ".join(f"--{name}" for name in ("uncertainty", "k", "dof") if getattr(options, name))
    with at(given or "--uncertainty"):
        uncertainty = parse_uncertainty(options.uncertainty, options.k, options.dof)
        # A placeholder such as a dash is no uncertainty in a table; here it is refused like any other non-number.
        uncertainty = uncertainty or Uncertainty(parse_number(options.uncertainty))
    with at("--process"):
        process = parse_process(options.process)
    if options.target_false_accept is None:
        with at("--rule"):
            rule = parse_rule("simple" if options.rule is None else options.rule)
        return global_risk(limit, uncertainty, rule, process)
    with at("--target-false-accept"):
        target = parse_number(options.target_false_accept)
    return guard_band_for(limit, uncertainty, process, float(target))


def _as_json(risk: GlobalRisk) -> str:
    figures = {
        "rule": str(risk.rule),
        "acceptance_lower": None if risk.acceptance_lower is None else plain(risk.acceptance_lower),
        "acceptance_upper": None if risk.acceptance_upper is None else plain(risk.acceptance_upper),
        "false_accept": risk.false_accept,
        "false_reject": risk.false_reject,
        "conforming": risk.conforming,
    }
    return json.dumps(figures, indent=2)


def _as_table(risk: GlobalRisk) -> str:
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
