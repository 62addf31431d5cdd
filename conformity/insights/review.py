"""A period's verdicts, summed up for the management review (ISO/IEC 17025, 8.9.2)."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from conformity.catalog.models import DecisionRule, Method, Parameter
from conformity.clients.models import Client
from conformity.engine import Verdict
from conformity.library import subject_choices
from conformity.samples.models import Evaluation, State

VERDICTS = [each for each in Verdict if each is not Verdict.INCOMPLETE]
MOST_METHODS = 15
_CONDITIONAL = (Verdict.CONDITIONAL_PASS, Verdict.CONDITIONAL_FAIL)


@dataclass(frozen=True)
class Row:
    name: str
    counts: list[int]

    @property
    def total(self) -> int:
        return sum(self.counts)


@dataclass(frozen=True)
class Doubt:
    method: Method
    parameter: Parameter
    results: int
    #: Results whose y ± U crosses a limit. Under a binary rule these are the ones that would be conditional.
    crossing: int
    conditional: int


@dataclass(frozen=True)
class Review:
    totals: list[tuple[Verdict, int]]
    #: A title, the heading of the first column, and the rows.
    tables: list[tuple[str, str, list[Row]]]
    doubts: list[Doubt]

    @property
    def total(self) -> int:
        return sum(count for _verdict, count in self.totals)


def review_of(period: tuple[dt.date, dt.date]) -> Review:
    """One pass over the period's current evaluations. A result that has no limit is no verdict, and is left out."""
    evaluations = Evaluation.objects.current().filter(sample__revision__sampled_on__range=period)
    counted = evaluations.exclude(reason="no-limit").exclude(sample__state=State.REJECTED)
    columns = ("sample__revision__subject", "rule", "sample__order__client", "method", "parameter", "verdict", "case")
    subjects, rules, clients, methods = (defaultdict[Any, Counter[str]](Counter) for _table in range(4))
    for subject, rule, client, method, parameter, verdict, case, count in counted.values_list(*columns).annotate(
        count=Count("pk")
    ):
        for tally in (subjects[subject], rules[rule], clients[client]):
            tally[verdict] += count
        if method and verdict != Verdict.NOT_EVALUATED:
            crossing, conditional = count if case in (2, 3) else 0, count if verdict in _CONDITIONAL else 0
            methods[method, parameter].update(results=count, crossing=crossing, conditional=conditional)
    tables = [
        (_("By subject"), _("Subject"), _rows(subjects, dict(subject_choices()))),
        (_("By decision rule"), _("Decision rule"), _rows(rules, DecisionRule.objects.in_bulk(rules))),
        (_("By client"), _("Client"), _rows(clients, Client.objects.in_bulk(clients))),
    ]
    totals = sum(subjects.values(), Counter[str]())
    return Review([(each, totals[each]) for each in VERDICTS], tables, _doubts(methods))


def _rows(tallies: Mapping[Any, Counter[str]], names: Mapping[Any, object]) -> list[Row]:
    rows = [Row(str(names.get(key, key)), [tally[each] for each in VERDICTS]) for key, tally in tallies.items()]
    return sorted(rows, key=lambda row: (-row.total, row.name))


def _doubts(tallies: Mapping[tuple[int, int], Counter[str]]) -> list[Doubt]:
    doubtful = [key for key, tally in tallies.items() if tally["crossing"] or tally["conditional"]]
    worst = sorted(doubtful, key=lambda key: (-tallies[key]["crossing"], tallies[key]["results"], key))[:MOST_METHODS]
    methods = Method.objects.in_bulk([method for method, _parameter in worst])
    parameters = Parameter.objects.in_bulk([parameter for _method, parameter in worst])
    return [Doubt(methods[key[0]], parameters[key[1]], **tallies[key]) for key in worst]
