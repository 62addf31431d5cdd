import re
from html import unescape

import pytest
from django.urls import reverse


@pytest.fixture
def explore(client, analyst):
    client.force_login(analyst)
    return lambda **query: client.get(reverse("insights:explorer"), query, headers={"HX-Request": "true"})


def test_a_result_gets_its_verdict_and_its_risk_in_a_sentence(explore):
    # z = (10 − 9.2) / 0.7 = 1.143, whose tail is 12.7 %.
    answer = explore(upper="10", uncertainty="1,4", result="9,2", rule="non-binary")
    assert 'class="verdict conditional-pass"' in answer.text
    assert "nevertheless beyond the limit is 13\N{NO-BREAK SPACE}%" in answer.text
    assert answer.context["scenario"].acceptance == "≤\N{NO-BREAK SPACE}8.6"
    assert "<html" not in answer.text


def test_the_zones_of_a_relative_uncertainty_stay_put_as_the_result_moves(explore):
    for result in ("2", "30"):
        zones = explore(uncertainty="25%", result=result).context["scenario"].zones
        assert (zones.acceptance[1], zones.outer[1]) == pytest.approx((10 / 1.25, 10 / 0.75))


def test_an_acceptance_limit_has_no_more_digits_than_its_guard_band_deserves(explore):
    # 10 / 1.18 = 8.474576…
    assert re.fullmatch(r"≤\s8\.(4|47|5)", explore(uncertainty="18%", result="2").context["scenario"].acceptance)


def test_the_resistors_of_jcgm_106_have_their_published_global_risks(explore):
    limits = {"lower": "1499.8", "upper": "1500.2", "uncertainty": "0.08", "rule": "guarded-acceptance:r=0.25"}
    answer = explore(**limits, result="1500", mean="1500", sd="0.12")
    assert "about 69 would not be accepted" in answer.text
    risk = answer.context["scenario"].global_risk
    assert (risk.false_accept, risk.false_reject) == pytest.approx((0.0098, 0.069), rel=0.01)


def test_the_bearings_of_jcgm_106_get_their_guard_band_and_a_link_that_applies_it(client, explore):
    answer = explore(upper="2", uncertainty="0.5", result="1", family="gamma", mean="1", sd="0.5", target="0.1")
    assert str(answer.context["scenario"].advice.rule.r) in ("0.65", "0.66")
    link = unescape(re.search(r'href="([^"]+)">Try this rule', answer.text)[1])
    applied = client.get(reverse("insights:explorer") + link).context["scenario"]
    assert 0.00095 < applied.global_risk.false_accept <= 0.001


@pytest.mark.parametrize(("mean", "warned"), [("9.8", True), ("5", False)])
def test_rss_is_flagged_where_it_runs_above_two_per_cent(explore, mean, warned):
    assert ("above the 2 per cent" in explore(rule="rss", mean=mean, sd="0.7").text) is warned


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"upper": ""}, "There is no limit"),
        ({"lower": "11"}, "No value lies between"),
        ({"result": "1,234"}, "Result:"),
        ({"rule": "<b>"}, "no decision rule “&lt;b&gt;”"),
        ({"sd": "0"}, "above zero"),
        ({"upper": "1e40"}, "too large or too small"),
        ({"family": "gamma", "mean": "-1"}, "needs a mean above zero"),
        ({"target": "90"}, "Choose a lower target"),
        ({"lower": "9"}, "This one result"),
        ({"uncertainty": "0", "result": "10", "mean": ""}, "taken as exact"),
        ({"uncertainty": "0.3 log10", "result": "0", "family": "lognormal"}, "This one result"),
    ],
)
def test_odd_figures_get_an_answer_in_words(explore, query, words):
    assert words in explore(**query).text
