import datetime as dt
import re

import pytest
from django.urls import reverse

from conformity.catalog import services as catalog
from conformity.catalog.selectors import offered_rules
from conformity.contracts.services import register_order
from conformity.engine import ValueKind
from conformity.insights.charts.trend import Mark, trend_chart
from conformity.insights.trends import Exceedances
from conformity.samples.services import correct_result
from conformity.statements.drawing import Zones
from tests.fixtures.catalog import approve, make_method
from tests.fixtures.contracts import make_agreement, make_point
from tests.fixtures.samples import enter, make_sample


@pytest.fixture
def show(client, manager):
    client.force_login(manager)
    return lambda name, **query: client.get(reverse(f"insights:{name}"), query)


def test_the_chart_and_its_table_hold_the_same_results(show, history, measure, customer, analyst):
    measure("3.0", order=register_order(customer, by=analyst, statement_requested=False))
    page = show("trends")
    marks = re.findall(r'data-mark="([^"]+)"', page.text)
    assert sorted(marks) == ["censored", "conditional-fail", "conditional-pass", "fail", "pass", "pass", "unjudged"]
    assert len(page.context["trend"].points) == 7
    assert '<td class="num">9.2 ±\N{NO-BREAK SPACE}1.4 µg/l</td>' in page.text
    assert '<td class="num">3.00 ±\N{NO-BREAK SPACE}0.45 µg/l</td>' in page.text


def test_a_bar_that_ends_on_the_limit_is_drawn_to_its_line():
    zones = Zones((float("-inf"), 10.0), (float("-inf"), 8.0), (float("-inf"), 12.0))
    mark = Mark(dt.date(2026, 1, 5), 8.0, (6.0, 10.0), ValueKind.NUMBER, "pass", zones, "<one>")
    chart = trend_chart("Lead", "µg/l", [mark])
    limit = re.search(r'y2="([\d.]+)"[^>]*stroke-dasharray="none"', chart)[1]
    assert re.search(rf'&lt;one&gt;</title><line [^>]*y2="{limit}"', chart)
    assert chart.count('stroke-dasharray="4 3"') == 2


def test_exceedances_are_this_years_at_this_point(show, history, measure, laboratory, customer, tap, manager, analyst):
    last_year = dt.date(laboratory.today().year - 1, 12, 31)
    measure("20", sampled_on=last_year)
    measure("20", point=make_point(customer, manager, "Well"))
    page = show("trends", client=customer.pk, point=tap.pk, parameter="lead")
    assert page.context["exceedances"] == [Exceedances("Kitchen tap", "≤\N{NO-BREAK SPACE}10 µg/l", 6, 2, 2, 1)]
    assert "more than allowed" in page.text

    correct_result(history[-1].results.get(), by=analyst, reason="Misread", text="1.25")
    assert "more than allowed" not in show("trends", point=tap.pk).text
    assert show("trends", point=tap.pk, since="", until=last_year).context["exceedances"][0].results == 1


@pytest.mark.parametrize(
    ("rule", "judged", "failing"),
    [("simple", 4, 2), ("guarded-acceptance:w=2", 4, 3), ("probability", 1, 0), ("simple:round=limit", 4, 1)],
)
def test_a_result_with_no_uncertainty_exceeds_by_its_value_whatever_the_rule(
    show, draft_procedure, customer, drinking_water, manager, reviewer, analyst, rule, judged, failing
):
    offered = [*offered_rules(draft_procedure), catalog.rule_for(rule, by=manager)]
    approve(catalog.save_procedure(draft_procedure, by=manager, offered=offered), manager, reviewer)
    make_agreement(customer, drinking_water, by=manager, rule=rule)
    make_method(manager, [{"parameter": "lead", "unit": "mg/l"}], analysts=[analyst])
    order = register_order(customer, by=analyst, statement_requested=True)
    for text in ("<0.001", "0.009", "0.0104", "0.020"):
        enter(make_sample(order, by=analyst, requested=["lead"]), {"lead": text}, by=analyst)
    [row] = show("trends", parameter="lead").context["exceedances"]
    assert (row.results, row.beyond, row.failing) == (judged, 2, failing)


def test_the_review_counts_current_verdicts_and_finds_the_doubtful_method(show, history, metals, analyst):
    correct_result(history[1].results.get(), by=analyst, reason="Misread", text="50")
    review = show("review").context["review"]
    assert [[row.counts for row in rows] for _title, _heading, rows in review.tables] == [[[2, 1, 1, 2, 0]]] * 3
    assert [(each.method, each.results, each.crossing, each.conditional) for each in review.doubts] == [
        (metals, 6, 2, 2)
    ]
    assert "No result was judged" in show("review", since="", until="2001-01-01").text


@pytest.mark.parametrize("name", ["trends", "review"])
def test_a_period_that_runs_backwards_is_refused(show, name):
    assert "ends before it begins" in show(name, since="2026-02-01", until="2026-01-01").text


def test_trends_open_on_the_parameter_that_came_nearest_its_limit(show, order, metals, tap, analyst):
    sample = make_sample(order, by=analyst, requested=["cadmium", "lead"], point=tap)
    enter(sample, {"cadmium": "1.0", "lead": "9.5"}, by=analyst)
    assert show("trends").context["form"].chosen.slug == "lead"
    assert show("trends", parameter="cadmium").context["form"].chosen.slug == "cadmium"


def test_results_of_zero_lie_on_their_limit_above_a_strip_of_the_acceptance_zone():
    zones = Zones(*[(float("-inf"), 0.0)] * 3)
    chart = trend_chart(
        "E. coli", "", [Mark(dt.date(2026, 1, 5), 0.0, (0.0, 0.0), ValueKind.NUMBER, "pass", zones, "")]
    )
    assert re.findall(r'text-anchor="end"[^>]*>([^<]+)<', chart) == list("012345")
    assert [float(height) > 0 for height in re.findall(r'<rect [^>]*height="([\d.]+)"', chart)] == [True, True]


@pytest.mark.parametrize(("name", "place"), [("trends", "Example Waterworks, Kitchen tap · "), ("review", "")])
def test_a_printed_overview_says_what_it_covers(show, tap, name, place):
    assert f'"print-only">{place}Sampled from: 2026-01-01</p>' in show(name, since="2026-01-01", until="").text
