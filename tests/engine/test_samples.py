from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from conformity.engine import (
    Binding,
    Catalog,
    Limit,
    Measurement,
    Parameter,
    Specification,
    identify,
    parse_limit,
    parse_rule,
    unreadable,
)
from conformity.refusal import Refusal
from tests.engine.builders import at_most, measured, outcome
from tests.engine.sample_builders import CATALOG, INDEX, LEAD, last, outcomes, sample


def test_a_name_is_found_exactly_in_any_case():
    names = ["OLOVO", "pb", "7439-92-1", "Leed", "Co", "CO", "co"]
    assert [identify(each, None, CATALOG) for each in names] == [*["lead"] * 3, None, "cobalt", "carbon-monoxide", None]


@pytest.mark.parametrize(
    ("results", "verdict"),
    [
        ([("lead", "12", "1"), ("lead", "10.5", "1"), ("leed", "1")], "fail"),
        ([("lead", "10.5", "1"), ("leed", "1")], "conditional-fail"),
        ([("lead", "9.5", "1"), ("leed", "1")], "incomplete"),
        ([("lead", "9.5", "1"), ("lead", "1", "1")], "conditional-pass"),
        ([("lead", "1", "1"), ("cobalt", "1")], "pass"),
        ([("lead", "1", "1"), Measurement("cobalt", unreadable("?"))], "incomplete"),
        ([("cobalt", "1")], "not-evaluated"),
    ],
)
def test_the_sample_takes_its_worst_result(results, verdict):
    assert sample([LEAD], *results, rule="non-binary").verdict == verdict


def test_a_requested_parameter_that_was_never_entered_is_named():
    judged = sample([LEAD, at_most("cadmium", "5")], ("Pb", "1"), requested=["lead", "cadmium"])
    assert judged.verdict == "incomplete"
    assert [(each.parameter, outcome(each)) for each in judged.judgements] == [
        ("lead", "pass"),
        ("cadmium", "no-result"),
    ]


def test_the_sampling_date_picks_the_row():
    rows = [replace(LEAD, valid_to=date(2036, 1, 11)), at_most("lead", "5", valid_from=date(2036, 1, 12))]
    assert outcomes(rows, ("lead", "7"), date=date(2036, 1, 11)) == {"lead": "pass"}
    assert outcomes(rows, ("lead", "7"), date=date(2036, 1, 12)) == {"lead": "fail"}
    assert outcomes(rows[1:], ("lead", "7"), date=date(2030, 1, 1)) == {"lead": "no-limit"}


def test_a_condition_s_row_wins_and_doubt_gives_no_verdict():
    rows = [LEAD, at_most("lead", "5", condition="bottled"), at_most("lead", "20", condition="spring")]
    assert outcomes(rows, ("lead", "7")) == {"lead": "pass"}
    assert outcomes(rows, ("lead", "7"), conditions=["Bottled"]) == {"lead": "fail"}
    assert outcomes(rows, ("lead", "7"), conditions=["bottled", "spring"]) == {"lead": "ambiguous-limit"}
    assert outcomes(rows[1:], ("lead", "7")) == {"lead": "ambiguous-limit"}
    with pytest.raises(Refusal, match="bottled; spring"):
        sample(rows, ("lead", "7"), conditions=["canned"])


def test_the_sample_s_and_the_result_s_conditions_count_together():
    night = at_most("noise", "45", condition="zone 3, night", condition_parts=("zone 3", "night"))
    assert outcomes([night], measured("noise", "50", conditions=("night",)), conditions=["zone 3"]) == {"noise": "fail"}


@pytest.mark.parametrize(
    ("level", "verdict", "exceeded"), [("79", "pass", []), ("82", "pass", [80]), ("88", "fail", [80, 85])]
)
def test_action_values_beside_a_limit_are_flagged_and_do_not_decide(level, verdict, exceeded):
    actions = [at_most("noise", each, tier=each, binding=Binding.ACTION) for each in ("85", "80")]
    judgement = last([*actions, at_most("noise", "87", tier="limit")], ("noise", level))
    assert (judgement.verdict, judgement.upper) == (verdict, "87")
    assert [each.upper for each in judgement.exceeded] == exceeded
    assert ("action-value-exceeded" in judgement.flags) == bool(exceeded)


def test_tiers_written_as_conditions_apply_together():
    action = at_most("noise", "85", condition="upper exposure action value", binding=Binding.ACTION)
    judgement = last([at_most("noise", "87", condition="exposure limit value"), action], ("noise", "86"))
    assert (judgement.verdict, judgement.exceeded) == ("pass", (action,))


def test_the_act_s_own_name_for_a_row_is_not_converted():
    assert outcomes([at_most("nitrate-as-n", "10", name="Nitrate")], ("Nitrate", "12")) == {"nitrate-as-n": "fail"}


def test_an_action_value_decides_where_it_stands_alone():
    assert outcomes([replace(LEAD, binding=Binding.ACTION)], ("lead", "11")) == {"lead": "fail"}


def test_an_exceeded_indicator_fails_and_is_named_apart():
    rows = [at_most("pm", "25", allowed_exceedances=35), at_most("pm", "20", binding=Binding.INDICATOR)]
    judged = [last(rows, ("pm", each)) for each in ("22", "30")]
    assert [(each.verdict, each.upper, each.flags[1:]) for each in judged] == [
        ("fail", "20", ("indicator",)),
        ("fail", "25", ("exceedances-allowed",)),
    ]


def test_a_number_meets_the_numeric_row_and_an_answer_the_worded_one():
    rows = [Limit("colonies", text="No abnormal change"), at_most("colonies", "100", condition="tap")]
    assert outcomes(rows, ("colonies", "150"), conditions=["tap"]) == {"colonies": "fail"}
    assert outcomes(rows, ("colonies", "no abnormal change"), conditions=["tap"]) == {"colonies": "pass"}


def test_a_class_limit_covers_members_with_no_row_and_the_open_sum_adds_them():
    rows = [
        at_most("each", "0.10", each_of_class="pesticide"),
        at_most("aldrin", "0.030"),
        at_most("all", "0.14", sum_of_class="pesticide"),
    ]
    assert outcomes(rows, ("atrazine", "0.09"), ("aldrin", "0.06")) == {
        "atrazine": "pass",
        "aldrin": "fail",
        "all": "fail",
    }
    assert outcomes(rows, ("atrazine", "0.09"), requested=["simazine"]) == {"atrazine": "pass", "simazine": "no-result"}


def test_a_result_s_own_limit_and_rule_take_the_specification_s_place():
    own = measured("lead", "4.5", "1", limit=parse_limit("", "5"), rule=parse_rule("non-binary"))
    judgement = last([LEAD], own)
    assert (judgement.verdict, judgement.rule_source) == ("conditional-pass", "result")


def test_the_rule_may_differ_for_one_parameter():
    rows, results = [LEAD, at_most("cobalt", "10")], [("lead", "9.5", "1"), ("cobalt", "9.5", "1")]
    assert outcomes(rows, *results, rules={"lead": parse_rule("ilac-g8-2009")}) == {"lead": "fail", "cobalt": "pass"}


def test_a_prescribed_rule_applies_and_no_other():
    decree = Specification("decree", (LEAD,), prescribed_rule=parse_rule("uredba-5-2016"))
    judgement = last(decree, ("lead", "10.5", "1"), rule=None)
    assert (judgement.verdict, judgement.rule_source) == ("pass", "specification")
    with pytest.raises(Refusal, match="prescribes"):
        sample(decree, ("lead", "1"))


@pytest.mark.parametrize("rule", ["guarded-rejection:w=1", "non-critical", "probability:prove=nonconformity"])
def test_a_forbidden_rule_is_refused_under_any_name(rule):
    act = Specification("act", (LEAD,), forbidden_rules=("guarded-rejection", "prove=nonconformity"))
    assert act.allows(parse_rule("probability"))
    with pytest.raises(Refusal, match="does not allow"):
        sample(act, measured("lead", "1", rule=parse_rule(rule)))


def test_nitrate_as_nitrogen_is_converted_in_the_open():
    (judgement,) = sample([at_most("nitrate", "50")], ("nitrate-as-n", "12"), requested=["nitrate"]).judgements
    assert (judgement.verdict, round(judgement.value.number, 1)) == ("fail", Decimal("53.1"))
    assert judgement.conversions[0].numerator == Decimal("62.004")
    assert last([at_most("nitrate-as-n", "14.007")], ("nitrate", "62.004")).result == "14.007"


def test_of_two_namesakes_the_one_that_is_limited_is_meant():
    catalog = Catalog([*CATALOG, Parameter("nitrite", symbol="NO2"), Parameter("nitrogen-dioxide", symbol="NO2")])
    water = Specification("water", (INDEX, at_most("cobalt", "1")))
    air = Specification("air", (at_most("nitrogen-dioxide", "40"),))
    assert [identify("NO2", each, catalog) for each in (water, air, None)] == ["nitrite", "nitrogen-dioxide", None]
    assert identify("CO", water, catalog) is None


@pytest.mark.parametrize(
    ("of_sample", "own", "expected"),
    [
        (["day"], ["night"], "fail"),
        (["night"], ["day"], "pass"),
        (["night"], ["bottled"], "fail"),
        (["day", "night"], ["bottled"], "ambiguous-limit"),
        (["day"], ["day", "night"], "ambiguous-limit"),
    ],
)
def test_a_results_own_conditions_replace_its_samples_only_where_they_conflict(of_sample, own, expected):
    limits = [
        *(at_most("lead", upper, condition=when) for upper, when in (("10", ""), ("8", "day"), ("5", "night"))),
        at_most("cobalt", "1", condition="bottled"),
    ]
    result = replace(measured("lead", "7"), conditions=tuple(own))
    assert outcomes(limits, result, conditions=of_sample) == {"lead": expected}
