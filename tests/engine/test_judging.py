from decimal import Decimal

import pytest

from conformity.engine import UncertaintyRange, Verdict, judge, parse_rule, parse_uncertainty
from conformity.refusal import Refusal
from tests.engine.builders import at_most, judged, measured, outcome


@pytest.mark.parametrize(
    ("name", "verdict", "risk"),
    [
        ("six-sigma", "pass", 9.9e-10),
        ("three-sigma", "pass", 0.00135),
        ("ilac-g8-2009", "pass", 0.0228),
        ("iso-14253-1", "pass", 0.0485),
        ("shared-risk", "pass", 0.5),
        ("non-critical", "fail", 0.0228),
        ("uredba-5-2016", "fail", 0.0228),
        ("non-binary", "fail", 0.0228),
        ("non-binary", "conditional-pass", 0.5),
        ("probability", "pass", 0.05),
    ],
)
def test_a_rule_bounds_its_specific_risk(name, verdict, risk):
    assert parse_rule(name).worst_risk(Verdict(verdict)) == pytest.approx(risk, rel=0.005)


@pytest.mark.parametrize("result", ["5", "15"])
def test_a_tiny_risk_comes_from_the_tail(result):
    assert judged(result, "1").risk == pytest.approx(7.619853e-24, rel=1e-6, abs=0)  # Φ(−10)


def test_an_uncertainty_of_zero_makes_the_result_exact():
    inside, outside = judged("10", "0", "probability"), judged("10", "0", "probability", upper="<10")
    assert (inside.verdict, inside.case, inside.probability_of_conformity) == ("pass", 1, 1)
    assert (outside.verdict, outside.case, outside.probability_of_conformity) == ("fail", 4, 0)


def test_zero_is_exact_under_a_relative_uncertainty():
    judgement = judged("0", "10%", "probability", "0", "0")
    assert (judgement.verdict, judgement.acceptance_upper, judgement.flags) == ("pass", 0, ())


def test_a_strict_limit_makes_its_acceptance_limit_strict():
    assert outcome(judged("9", "1", "guarded-acceptance", upper="<10")) == "fail"
    assert outcome(judged("11", "1", "non-binary", upper="<10")) == "fail"
    assert outcome(judged("8", "6", "rss", upper="<10")) == "fail"


def test_an_acceptance_limit_is_solved_for_under_a_relative_uncertainty():
    assert judged("1", "25%", "guarded-acceptance").acceptance_upper == 8
    assert judged("1", "20%", "guarded-rejection").acceptance_upper == Decimal("12.5")
    assert judged("1", "20%", "guarded-rejection:u-at=limit").acceptance_upper == 12
    assert judged("1", "75%", "rss").acceptance_upper == 8


def test_a_relative_uncertainty_is_shown_in_the_limit_s_unit():
    assert judged("0.02", "50%").uncertainty.text == "0.01"
    assert judged("200", "10%").uncertainty.text == "20"


def test_each_limit_has_its_own_band_when_u_is_taken_at_the_limit():
    assert outcome(judged("45", "60%", "guarded-acceptance:u-at=limit", "1", "100")) == "fail"


@pytest.mark.parametrize("rule", ["guarded-acceptance", "non-binary", "probability", "rss"])
def test_overlapping_guard_bands_are_flagged(rule):
    judgement = judged("7", "0.6", rule, "6.5", "7.5")
    assert "guard-bands-overlap" in judgement.flags
    assert (judgement.acceptance_lower, judgement.acceptance_upper) == (None, None)
    assert judgement.verdict != "pass"


@pytest.mark.parametrize(
    ("u", "rule"),
    [("100%", "guarded-rejection"), ("50%", "guarded-rejection:r=2"), ("125%", "probability:prove=nonconformity")],
)
def test_an_uncertainty_that_could_never_reject_gives_no_verdict(u, rule):
    assert outcome(judged("1000", u, rule)) == "uncertainty-too-large"


def test_a_fixed_guard_band_needs_no_uncertainty():
    assert [outcome(judged(each, rule="non-binary:w=1")) for each in ("9", "9.5")] == ["pass", "conditional-pass"]


@pytest.mark.parametrize("rule", ["probability", "rss", "non-binary", "simple:max-u=20%", "simple:min-tur=3"])
def test_a_rule_or_option_that_needs_u_says_so(rule):
    assert outcome(judged("1", rule=rule)) == "no-uncertainty"


@pytest.mark.parametrize("rule", ["rss", "non-binary:w=1", "simple:max-u=20%", "simple:min-tur=3"])
def test_some_rules_mean_nothing_on_the_log_scale(rule):
    assert outcome(judged("1", "0.3 log10", rule)) == "rule-not-applicable"


def test_the_log_scale_is_exact_at_a_power_of_ten():
    assert outcome(judged("20", "1 log10", "guarded-rejection", upper="2")) == "pass"
    assert outcome(judged("20", "1 log10", "guarded-rejection", upper="<2")) == "fail"


def test_zero_is_compared_plainly_on_the_log_scale():
    assert outcome(judged("0", "0.3 log10", "non-binary")) == "pass"
    judgement = judged("1", "0.3 log10", "guarded-rejection", upper="0")
    assert (judgement.verdict, judgement.case, judgement.flags) == ("fail", None, ("uncertainty-not-counted",))


def test_rounding_changes_the_verdict_but_not_the_case():
    judgement = judged("0.104", "0.002", "simple:round=limit", upper="0.10")
    assert (judgement.verdict, judgement.case, judgement.result) == ("pass", 4, "0.104")
    assert (str(judgement.rounded), str(judgement.acceptance_upper)) == ("0.10", "0.105")


def test_the_method_s_uncertainty_applies_by_range():
    low = UncertaintyRange(parse_uncertainty("0.5"), Decimal(1), Decimal(5))
    ranges = (low, UncertaintyRange(parse_uncertainty("10%"), Decimal(5), Decimal(50)))
    counted = [judged(*each, method_uncertainty=ranges).uncertainty for each in (["2"], ["9"], ["9", "2"], ["60"])]
    assert [each and each.text for each in counted] == ["0.5", "0.9", "2", None]


@pytest.mark.parametrize(("u", "flagged"), [("2.5", False), ("2.6", True), ("25%", False), ("26%", True)])
@pytest.mark.parametrize("cap", [{"max_uncertainty_percent": Decimal(25)}, {"max_uncertainty": Decimal("2.5")}])
def test_an_uncertainty_above_the_act_s_cap_is_only_flagged(u, flagged, cap):
    judgement = judge(measured("x", "20", u), at_most("x", "10", **cap))
    assert (judgement.verdict, "uncertainty-above-cap" in judgement.flags) == ("fail", flagged)


@pytest.mark.parametrize(
    ("result", "lower", "upper", "expected"),
    [
        ("<10", "", "<10", "pass"),
        ("≤10", "", "<10", "range-spans-limit"),
        (">10", "", "10", "fail"),
        ("≥10", "", "10", "range-spans-limit"),
        ("<5", "5", "", "fail"),
        (">5", "5", "", "pass"),
        ("<5", "0", "10", "pass"),
        ("<20", "5", "10", "range-spans-limit"),
        (">1", "5", "10", "range-spans-limit"),
        ("<-5", "-20", "0", "range-spans-limit"),
    ],
)
def test_a_censored_result_gets_the_verdict_that_its_whole_range_shares(result, lower, upper, expected):
    assert outcome(judged(result, lower=lower, upper=upper)) == expected


def test_a_censored_result_with_u_has_the_rule_applied_but_no_case():
    judgement = judged("<9", "1", "non-binary")
    assert (judgement.verdict, judgement.case, judgement.risk) == ("pass", None, None)
    assert outcome(judged(">10.5", "1", "non-binary")) == "range-spans-limit"


def test_not_detected_takes_the_reporting_limit():
    judgement = judged("ND", limit_unit="µg/l", reporting_limit=Decimal("0.005"))
    assert (judgement.verdict, judgement.result) == ("pass", "<5")


@pytest.mark.parametrize("nothing", ["0", "<1", "ND", "absent"])
@pytest.mark.parametrize(
    ("tested", "expected"), [("CFU/250 ml", "pass"), ("jtk/100 ml", "pass"), ("CFU/ml", "range-spans-limit")]
)
def test_finding_none_passes_only_in_enough_volume(nothing, tested, expected):
    assert outcome(judged(nothing, "", "non-binary", upper="0", unit=tested, limit_unit="number/100 ml")) == expected


def test_finding_none_does_not_meet_a_limit_that_implies_a_larger_volume():
    assert outcome(judged("<1", upper="0.1", unit="CFU/ml")) == "range-spans-limit"


def test_too_numerous_is_more_than_the_counting_limit():
    assert outcome(judged("TNTC", upper="100", unit="CFU/ml")) == "range-spans-limit"
    assert outcome(judged("TNTC", upper="100", unit="CFU/ml", counting_limit=Decimal(300))) == "fail"


@pytest.mark.parametrize(
    ("result", "required", "unit", "expected"),
    [
        ("prihvatljiv", "Acceptable to consumers and no abnormal change", "", "pass"),
        ("nieakceptowalny", "acceptable", "", "fail"),
        ("без промена", "Bez nieprawidłowych zmian", "", "pass"),
        ("present", "acceptable", "", "rule-not-applicable"),
        ("0.4", "acceptable", "NTU", "no-limit"),
        ("ND", "absent", "", "pass"),
        ("3", "absent", "CFU/100 ml", "fail"),
        ("-", "absent", "", "no-result"),
        ("absent", "10", "mg/l", "rule-not-applicable"),
    ],
)
def test_an_answer_is_compared_with_the_required_one(result, required, unit, expected):
    assert outcome(judged(result, upper=required, unit=unit)) == expected


def stack(result, u="", rule="simple", **more):
    limit = at_most("nox", "180", "mg/Nm3", reference_oxygen=Decimal(3))
    return judge(measured("nox", result, u, "mg/Nm3", **more), limit, parse_rule(rule))


def test_oxygen_correction_is_exact_where_its_factor_does_not_terminate():
    # 18/14 × (154 − 14) = 180
    judgement = stack("154", "14", "guarded-rejection", oxygen=Decimal(7))
    assert (judgement.verdict, judgement.result, judgement.uncertainty.text) == ("pass", "198", "18")
    assert [(each.numerator, each.denominator) for each in judgement.conversions] == [(18, 14)]
    assert outcome(stack("154.00000000000000001", "14", "guarded-rejection", oxygen=Decimal(7))) == "fail"


def test_a_stack_result_needs_its_oxygen_unless_it_is_corrected():
    assert outcome(stack("100")) == "unit-mismatch"
    assert stack("100", oxygen=Decimal(7), oxygen_corrected=True).result == "100"
    assert stack("100", reference_oxygen=Decimal(11), oxygen_corrected=True).result == "180"
    with pytest.raises(Refusal, match="oxygen"):
        stack("100", oxygen=Decimal(21))


def test_a_colony_that_was_found_is_not_rounded_away():
    found = judged("1", rule="simple:round=limit", upper="0", unit="CFU/250 ml", limit_unit="CFU/100 ml")
    assert (found.verdict, found.rounded, found.acceptance_upper) == ("fail", None, 0)
