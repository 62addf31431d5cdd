"""A decision rule in words and formulas, made from the rule itself so that the two cannot differ."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from conformity.engine import Rule, Verdict
from conformity.language import gettext as _
from conformity.statements.labels import verdict_label
from conformity.statements.numbers import format_number, in_percent
from conformity.statements.risk import ACCEPTING, risk_bound

_DEFAULT_ALPHA = Decimal("0.05")
_NAMES = {
    "six-sigma": "6σ",
    "three-sigma": "3σ",
    "ilac-g8-2009": "ILAC-G8:2009",
    "iso-14253-1": "ISO 14253-1",
    "uredba-5-2016": "Uredba 5/2016",
}


@dataclass(frozen=True)
class RuleDescription:
    name: str
    summary: str
    formulas: tuple[tuple[str, str], ...]  # a verdict's label, and its condition at an upper limit
    symbols: str
    options: tuple[str, ...]
    assumptions: str
    risks: tuple[str, ...]


@dataclass(frozen=True)
class _Words:
    title: str
    summary: str
    conditions: dict[Verdict, str]
    setting: str = ""


def rule_name(rule: Rule) -> str:
    """Such as “Guarded acceptance, w = 0.83·U (ISO 14253-1)”."""
    words = _WORDS[rule.kind](rule)
    known_as = _NAMES.get(rule.name)
    return ", ".join(filter(None, (words.title, words.setting))) + (f" ({known_as})" if known_as else "")


def describe_rule(rule: Rule) -> RuleDescription:
    words = _WORDS[rule.kind](rule)
    return RuleDescription(
        rule_name(rule),
        words.summary,
        tuple((verdict_label(verdict), condition) for verdict, condition in words.conditions.items()),
        _symbols(rule, words),
        rule_options(rule),
        _assumptions(rule),
        _risks(rule, words),
    )


def rule_summary(rule: Rule) -> str:
    return " ".join((_WORDS[rule.kind](rule).summary, *rule_options(rule)))


def threshold(rule: Rule) -> Decimal:
    """The probability of conformity at which the probability rule turns."""
    alpha = rule.alpha or _DEFAULT_ALPHA
    return alpha if rule.prove == "nonconformity" else 1 - alpha


def guard_band_formula(rule: Rule) -> str:
    if rule.w is not None:
        return f"w = {format_number(rule.w)}"
    if alpha := rule.alpha or rule.alpha_each:
        return f"w = z·u, α = {format_number(alpha)}"
    return "w = U" if rule.r in (None, 1) else f"w = {format_number(rule.r or 0)}·U"


def rule_options(rule: Rule) -> tuple[str, ...]:
    """A sentence for each option that the name does not show."""
    sentences = []
    if rule.alpha and rule.kind != "probability":
        sentences.append(_("With two limits, half of α goes to each."))
    if rule.alpha_each:
        sentences.append(_("With two limits, the whole of α applies at each."))
    if rule.max_u is not None:
        message = _("There is no verdict if the expanded uncertainty is over %(share)s of the nearest limit.")
        sentences.append(message % {"share": in_percent(rule.max_u)})
    if rule.min_tur is not None:
        message = _("There is no verdict if the ratio of tolerance to uncertainty (TUR) is under %(ratio)s.")
        sentences.append(message % {"ratio": format_number(rule.min_tur)})
    if rule.u_at == "limit":
        sentences.append(_("A relative uncertainty is taken of the nearest limit, not of the result."))
    if rule.on == "maximum":
        sentences.append(_("Of repeated measurements the highest is judged, or the lowest against a lower limit."))
    if rule.on == "mean":
        sentences.append(_("Of repeated measurements the mean is judged, with the mean of their uncertainties."))
    if rule.round:
        sentences.append(_("The result is first rounded, half to even, to the limit's decimal places."))
    return tuple(sentences)


def _binary(passes: str, fails: str) -> dict[Verdict, str]:
    return {Verdict.PASS: passes, Verdict.FAIL: fails}


def _simple(rule: Rule) -> _Words:
    summary = _(
        "A result conforms if it is within the limit. There is no guard band, so the risk near the limit is shared."
    )
    return _Words(_("Simple acceptance"), summary, _binary("y ≤ TU", "y > TU"))


def _guarded_acceptance(rule: Rule) -> _Words:
    summary = _("A result conforms only if it is inside the limit by at least the guard band.")
    return _Words(_("Guarded acceptance"), summary, _binary("y ≤ TU − w", "y > TU − w"), guard_band_formula(rule))


def _guarded_rejection(rule: Rule) -> _Words:
    summary = _("A result conforms unless it is beyond the limit by more than the guard band.")
    return _Words(_("Guarded rejection"), summary, _binary("y ≤ TU + w", "y > TU + w"), guard_band_formula(rule))


def _non_binary(rule: Rule) -> _Words:
    summary = _(
        "A result conforms if it is inside the limit by at least the guard band, and does not if it is beyond it by "
        "more than that. In between, the verdict is conditional and follows the side that the result is on."
    )
    conditions = {
        Verdict.PASS: "y ≤ TU − w",
        Verdict.CONDITIONAL_PASS: "TU − w < y ≤ TU",
        Verdict.CONDITIONAL_FAIL: "TU < y ≤ TU + w",
        Verdict.FAIL: "y > TU + w",
    }
    return _Words(_("Non-binary statement with a guard band"), summary, conditions, guard_band_formula(rule))


def _probability(rule: Rule) -> _Words:
    level = in_percent((threshold(rule) * 100).normalize())
    if rule.prove == "nonconformity":
        summary = _(
            "A result conforms unless the probability that the true value is within the limit is %(level)s or less."
        )
        conditions = _binary(f"Pc > {level}", f"Pc ≤ {level}")
    else:
        summary = _(
            "A result conforms only if the probability that the true value is within the limit is %(level)s or more."
        )
        conditions = _binary(f"Pc ≥ {level}", f"Pc < {level}")
    return _Words(_("Probability of conformity"), summary % {"level": level}, conditions, conditions[Verdict.PASS])


def _rss(rule: Rule) -> _Words:
    summary = _("A result conforms if it is within a limit narrowed by the uncertainty, the two combined as squares.")
    return _Words(_("Root sum of squares"), summary, _binary("y ≤ √(TU² − U²)", "y > √(TU² − U²)"))


_WORDS: dict[str, Callable[[Rule], _Words]] = {
    "simple": _simple,
    "guarded-acceptance": _guarded_acceptance,
    "guarded-rejection": _guarded_rejection,
    "non-binary": _non_binary,
    "probability": _probability,
    "rss": _rss,
}


def _symbols(rule: Rule, words: _Words) -> str:
    used = re.split(r"[\s·(),²√]", " ".join([words.setting, *words.conditions.values()]))
    meanings = {
        "y": _("the result"),
        "TU": _("the upper tolerance limit"),
        "w": _("the guard band"),
        "U": _("the expanded uncertainty"),
        "u": _("the standard uncertainty"),
        "z": _("the quantile for the risk α"),
        "Pc": _("the probability of conformity"),
    }
    legend = "; ".join(f"{symbol}: {meaning}" for symbol, meaning in meanings.items() if symbol in used)
    if rule.kind == "probability":
        return f"{legend}."
    if rule.kind == "rss":
        return f"{legend}. " + _("With two limits, the result and the limit are measured from their midpoint.")
    return f"{legend}. " + _("A lower limit is treated as its mirror image; with two, the worse side decides.")


def _assumptions(rule: Rule) -> str:
    assumptions = _(
        "The true value is taken to be normally distributed about the result, or by Student's distribution where "
        "degrees of freedom are given. The risks quoted are for one limit and a coverage factor of 2 (about 95 %)."
    )
    if rule.kind == "rss":
        return f"{assumptions} " + _("True values are taken to spread normally about the middle of the tolerance.")
    return assumptions


def _risks(rule: Rule, words: _Words) -> tuple[str, ...]:
    if rule.kind == "rss":
        message = _(
            "The global risk of false acceptance is at most %(risk)s; for a process near the limit it can double."
        )
        return (message % {"risk": in_percent(2)},)
    sentences = []
    for verdict in words.conditions:
        if bound := risk_bound(rule, verdict):
            if verdict in ACCEPTING:
                message = _("“%(verdict)s”: the specific risk of false acceptance is up to %(risk)s.")
            else:
                message = _("“%(verdict)s”: the specific risk of false rejection is up to %(risk)s.")
            sentences.append(message % {"verdict": verdict_label(verdict), "risk": bound})
    if len(sentences) < len(words.conditions):
        sentences.append(_("The guard band is fixed, so the risk depends on each result's uncertainty."))
    return tuple(sentences)
