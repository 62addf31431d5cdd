"""A finished study in the active language, for its page and for the client."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.urls import reverse
from django.utils.translation import gettext as _

from conformity import statements
from conformity.catalog.models import DecisionRule, Parameter
from conformity.documents import Json
from conformity.insights.explorer import expected_number, rss_warning
from conformity.insights.forms.explorer import FAMILIES
from conformity.insights.review import VERDICTS
from conformity.library import phrase


@dataclass(frozen=True)
class Row:
    rule: DecisionRule
    is_allowed: bool
    cells: list[str]


@dataclass(frozen=True)
class Estimate:
    title: str
    basis: str
    #: Each rule with its global risks of false acceptance and false rejection, and its page in the risk explorer.
    risks: list[tuple[DecisionRule, float, float, str]]

    @property
    def warnings(self) -> list[str]:
        found = (rss_warning(rule.rule, false_accept) for rule, false_accept, *_rest in self.risks)
        return [each for each in found if each]


class Findings:
    def __init__(self, outcome: Json) -> None:
        self.outcome = outcome
        self._rules = DecisionRule.objects.in_bulk([each["rule"] for each in outcome["rules"]])

    @property
    def summary(self) -> str:
        first, last = (statements.format_date(dt.date.fromisoformat(day)) for day in self.outcome["period"])
        text = _(
            "The client's own results from %(first)s to %(last)s (samples: %(samples)s), judged under each rule "
            "against the numeric limits of this agreement. The expected wrong decisions are the sum of each "
            "result's own risk; a result with no uncertainty, or given only as a range, adds nothing to them."
        ) % {"first": first, "last": last, "samples": self.outcome["samples"]}
        if self.outcome["left_out"]:
            sentence = _("Samples left out because this specification does not list their conditions: %(count)s.")
            text += " " + sentence % {"count": self.outcome["left_out"]}
        return text

    @property
    def columns(self) -> list[str]:
        verdicts = (statements.verdict_label(each).capitalize() for each in VERDICTS)
        return [_("Decision rule"), *verdicts, _("Expected wrong acceptances"), _("Expected wrong rejections")]

    @property
    def rows(self) -> list[Row]:
        tallies = (each for each in self.outcome["rules"] if each["rule"] in self._rules)
        rows = [Row(self._rules[each["rule"]], each["is_allowed"], list(_cells(each))) for each in tallies]
        return sorted(rows, key=lambda row: not row.is_allowed)

    @property
    def estimates(self) -> list[Estimate]:
        processes = self.outcome["processes"]
        named = Parameter.objects.in_bulk([each["parameter"] for each in processes], field_name="slug")
        return [self._estimate(each, str(named.get(each["parameter"], each["parameter"]))) for each in processes]

    @property
    def warnings(self) -> list[str]:
        """Those of the estimates, where the client could choose the rule that they are about."""
        if not any(row.is_allowed and row.rule.rule.kind == "rss" for row in self.rows):
            return []
        return [f"{each.title}. {warning}" for each in self.estimates for warning in each.warnings]

    def _estimate(self, found: Json, name: str) -> Estimate:
        parts = (name, found["point"], phrase(found["condition"]), statements.format_number(found["limit"]))
        title, names = ", ".join(filter(None, parts)), {"count": found["count"]}
        if not (scenario := found.get("scenario")):
            sentence = _(
                "No estimate: the usable results (%(count)s) are too few, or vary no more than their uncertainty."
            )
            return Estimate(title, sentence % names, [])
        names |= {key: statements.format_number(Decimal(scenario[key])) for key in ("mean", "sd")}
        names |= {"family": FAMILIES[scenario["family"]], "u": statements.format_number(scenario["uncertainty"])}
        basis = _(
            "Distribution: %(family)s, mean %(mean)s, standard deviation %(sd)s, with U = %(u)s. "
            "Results that this rests on: %(count)s."
        )
        if found["left_out"]:
            basis += " " + _("Left out as ranges or for lack of uncertainty, which may bias it: %(left_out)s.")
        risks = [
            (rule, accept, reject, reverse("insights:explorer", query=scenario | {"rule": rule.text}))
            for pk, accept, reject in found["risks"]
            if (rule := self._rules.get(pk))
        ]
        return Estimate(title, basis % (names | {"left_out": found["left_out"]}), risks)

    def for_client(self) -> Json:
        """Only the rules that the client could choose."""
        return {
            "title": _("What each rule would have decided"),
            "summary": "\n".join([self.summary, *self.warnings]),
            "columns": self.columns,
            "rows": [[str(row.rule), *row.cells] for row in self.rows if row.is_allowed],
            "study": self.outcome,
        }


def _cells(tally: Json) -> Iterator[str]:
    yield from (str(tally["verdicts"].get(each, 0)) for each in VERDICTS)
    yield from (expected_number(tally[name]) for name in ("wrongly_accepted", "wrongly_rejected"))
