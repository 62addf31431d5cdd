from dataclasses import replace
from decimal import Decimal

import pytest

from conformity.engine import (
    CensoredMembers,
    Limit,
)
from tests.engine.builders import at_most, measured, outcome
from tests.engine.sample_builders import INDEX, LEAD, TOTAL, last, outcomes, sample


def test_a_sum_adds_standard_uncertainties_in_quadrature():
    total = last([TOTAL], ("a", "4", "0.6"), measured("b", "5000", "400", "µg/l", k="1"), rule="guarded-acceptance")
    assert (total.verdict, total.value.number, total.uncertainty.amount, total.k) == ("pass", 9, 1, 2)
    assert (total.refs, total.contributions) == ((2, 3), (4, 5))


def test_a_weighted_sum_is_exact():
    assert outcome(last([INDEX], ("nitrate", "45"), ("nitrite", "0.3"))) == "pass"
    assert outcome(last([INDEX], ("nitrate", "45"), ("nitrite", "0.3000000000000000001"))) == "fail"
    assert outcome(last([INDEX], ("nitrate-as-n", "11"), ("nitrite", "0.3"))) == "fail"


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        (("9", "1"), ("<5",), "pass"),
        (("<1",), ("<1",), "pass"),
        (("1", "1"), ("<11",), "range-spans-limit"),
        (("12", "1"), ("<11",), "fail"),
        (("1", "1"), ("ND",), "no-reporting-limit"),
        (("1", "1"), ("1",), "no-uncertainty"),
        (("1", "1"), (">1",), "range-spans-limit"),
        (("1", "1"), ("1", "1", "mg/kg"), "unit-mismatch"),
    ],
)
def test_a_sum_is_as_sure_as_its_members(a, b, expected):
    assert outcomes([TOTAL], ("a", *a), ("b", *b), rule="non-binary")["total"] == expected


def test_a_specification_may_count_censored_members_at_their_bound():
    assert last([replace(TOTAL, censored_members=CensoredMembers.BOUND)], ("a", "9"), ("b", "<5")).result == "14"


def test_a_sum_with_members_missing_is_reported_only_if_it_fails_or_was_requested():
    assert outcomes([TOTAL], ("a", "11"))["total"] == "fail"
    assert outcomes([TOTAL], ("a", "1")) == {"a": "no-limit"}
    total = last([TOTAL], ("a", "1"), requested=["total"])
    assert (total.reason, total.missing) == ("no-result", ("b",))


def test_a_requested_member_with_no_result_leaves_the_sample_incomplete():
    assert outcomes([TOTAL], ("a", "1"), ("b", "-")) == {"a": "no-limit", "b": "no-result"}
    assert sample([TOTAL], ("a", "1"), requested=["b"]).verdict == "incomplete"


def test_combined_replicates_keep_the_place_of_their_first():
    results = [("cobalt", "1"), ("lead", "1"), ("nitrate", "1"), ("lead", "2"), ("a", "1"), ("aldrin", "1")]
    judged = sample([LEAD, at_most("a", "1")], *results, rule="simple:on=mean")
    assert [each.refs for each in judged.judgements] == [(2,), (3, 5), (4,), (6,), (7,)]


def test_a_given_total_stands_unless_its_members_fail():
    assert len(sample([TOTAL], ("total", "3"), ("a", "1"), ("b", "2")).judgements) == 3
    assert sample([TOTAL], ("total", "3"), ("a", "9"), ("b", "2")).verdict == "fail"


def test_a_member_s_replicates_are_not_added_to_each_other():
    assert last([TOTAL], ("a", "4"), ("a", "5"), ("b", "2")).result == "7"


def test_the_maximum_takes_the_highest_result_and_then_its_uncertainty():
    (one,) = sample(
        [LEAD], ("lead", "11", "0.5"), ("Pb", "12", "3"), ("lead", "12", "2"), rule="uredba-5-2016"
    ).judgements
    assert (one.verdict, one.result, one.uncertainty.text, one.refs) == ("pass", "12", "2", (2, 3, 4))


def test_the_maximum_is_the_lowest_against_a_lower_limit():
    assert (
        last([Limit("lead", Decimal(5), unit="mg/l")], ("lead", "4"), ("lead", "6"), rule="simple:on=maximum").result
        == "4"
    )
    interval = replace(LEAD, lower=Decimal(5))
    assert outcomes([interval], ("lead", "4"), ("lead", "6"), rule="simple:on=maximum") == {"lead": "fail"}


def test_the_mean_does_not_shrink_the_uncertainty():
    # 28/3 + 2/3 = 10
    mean = last([LEAD], ("lead", "9", "0.5"), ("lead", "9", "0.5"), ("lead", "10", "1"), rule="ilac-g8-2009:on=mean")
    assert (mean.verdict, mean.result, mean.uncertainty.text) == ("pass", "9.33333333333", "0.666666666667")


@pytest.mark.parametrize(
    ("rule", "results", "expected"),
    [
        ("simple:on=maximum", ["5", "<8"], "pass"),
        ("simple:on=maximum", ["5", "<12"], "range-spans-limit"),
        ("simple:on=maximum", ["5", ">3"], "range-spans-limit"),
        ("simple:on=maximum", ["5", "ND"], "no-reporting-limit"),
        ("simple:on=maximum", ["15", "ND"], "fail"),
        ("simple:on=mean", ["12", "<8"], "pass"),
        ("simple:on=mean", ["12", "<9"], "range-spans-limit"),
        ("simple:on=mean", ["21", "<9"], "fail"),
        ("non-binary:on=mean", ["12", "<8"], "no-uncertainty"),
    ],
)
def test_censored_replicates_are_ranges(rule, results, expected):
    assert outcomes([LEAD], *(("lead", each) for each in results), rule=rule) == {"lead": expected}


def test_a_missing_replicate_leaves_the_sample_incomplete():
    assert sample([LEAD], ("lead", "1"), ("lead", "-"), rule="simple:on=maximum").verdict == "incomplete"
