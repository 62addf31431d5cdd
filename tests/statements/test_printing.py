import datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conformity import engine
from conformity.language import override
from conformity.statements import format_date, format_limit, format_percent, printed, printed_value
from tests.statements.judged import judged, measured, sample, spaced


@pytest.mark.parametrize(
    ("result", "uncertainty", "upper", "text"),
    [
        ("0.130", "0.0264", "1", "0.130 ± 0.026"),
        ("9.64", "0.996", "20", "9.6 ± 1.0"),
        ("1234", "156", "2000", "1230 ± 160"),
        ("9.2", "0.25", "20", "9.20 ± 0.25"),
        ("25", "12%", "50", "25.0 ± 3.0"),
        ("-0.004", "0.5", "10", "0.00 ± 0.50"),
        ("0.038", "", "0.035", "0.038"),
        ("0.10", "", "1", "0.10"),
        ("7.25", "0", "10", "7.25 ± 0"),
        ("<0.00003", "", "1", "<0.00003"),
        ("<0.5", "20%", "1", "<0.5"),
        (">300", "0.3 log10", "100", ">300"),
        ("180", "0.3 log10", "100", "180 (± 0.30 log10)"),
    ],
)
def test_uncertainty_has_two_digits_and_the_result_the_same_place(result, uncertainty, upper, text):
    assert spaced(printed(judged(result, uncertainty, upper))) == text


@pytest.mark.parametrize(
    ("result", "uncertainty", "upper", "rule", "text"),
    [
        ("10.04", "1.4", "10", "simple", "10.04 ± 1.4"),
        ("9.996", "1.4", "<10", "simple", "9.996 ± 1.4"),
        ("8.6", "1.44", "10", "guarded-acceptance", "8.6 ± 1.44"),
        ("11.44", "1.4", "10", "guarded-rejection", "11.44 ± 1.4"),
    ],
)
def test_more_digits_are_printed_where_rounding_would_contradict_the_verdict(result, uncertainty, upper, rule, text):
    assert spaced(printed(judged(result, uncertainty, upper, rule))) == text


@settings(max_examples=300)
@given(st.integers(-60, 60), st.integers(1, 2999), st.sampled_from([-1, 0, 1]))
def test_the_printed_figures_earn_the_same_verdict_by_hand(nudge, thousandths, side):
    uncertainty = Decimal(thousandths) / 1000
    result = 10 + side * uncertainty + Decimal(nudge) / 10000
    judgement = judged(f"{result:f}", f"{uncertainty:f}", "10", "non-binary")
    shown = printed(judgement)
    y, u = Decimal(shown.value), Decimal(shown.uncertainty)
    verdicts = ["pass", "conditional-pass", "conditional-fail", "fail"]
    assert judgement.verdict == verdicts[(y + u > 10) + (y > 10) + (y - u > 10)]
    assert (y <= Decimal(shown.acceptance.lstrip("≤\u00a0"))) == (judgement.verdict == "pass")


@pytest.mark.parametrize(
    ("result", "uncertainty", "upper", "rule", "acceptance"),
    [
        ("5", "15%", "10", "non-binary", "≤ 8.69"),  # 10 / 1.15 = 8.6957
        ("8.695", "15%", "10", "non-binary", "≤ 8.695"),  # printed as 8.695, which must be seen to pass
        ("20", "10%", "50", "guarded-acceptance", "≤ 45.4"),  # 50 / 1.1 = 45.45
        ("100", "8%", "150", "guarded-rejection", "≤ 163"),  # 150 / 0.92 = 163.04
        ("1499", "0.02", "1500.2", "guarded-acceptance", "≤ 1500.18"),
        ("40", "0.3 log10", "100000", "probability", "≤ 56600"),  # 10 ** (5 − 1.645 × 0.15) = 56659
        ("0.1", "9.877", "10", "guarded-acceptance", "≤ 0.123"),
        ("5", "", "10", "guarded-acceptance:w=2", "≤ 8"),
        ("5", "1", "10.00", "simple", ""),
    ],
)
def test_an_acceptance_limit_is_shortened_inwards(result, uncertainty, upper, rule, acceptance):
    assert spaced(printed(judged(result, uncertainty, upper, rule)).own_acceptance) == acceptance


def test_a_presence_test_names_its_portion():
    assert printed(judged("absent", upper="absent", unit="/25 g")).text == "absent /25 g"


def test_a_shortened_bound_is_rounded_outwards():
    # 0.5 × 62.004 / 14.007 = 2.2133
    assert printed(sample(measured("nitrate-as-n", "<0.5", "mg/l"))[0]).value == "<2.22"


@pytest.mark.parametrize(("as_nitrogen", "text"), [("12", "53.1 mg/l"), ("11.3", "50.02 mg/l")])
def test_a_converted_result_is_shortened_but_never_onto_its_limit(as_nitrogen, text):
    assert printed(sample(measured("nitrate-as-n", as_nitrogen, "mg/l"))[0]).text == text


def test_a_result_without_a_verdict_is_printed_alike():
    assert spaced(printed(sample(measured("zinc", "5", "mg/l", "12%"))[0])) == "5.00 ± 0.60 mg/l"
    assert spaced(printed_value(engine.parse_value("9.64 ± 0.996"), unit="mg/l")) == "9.6 ± 1.0 mg/l"


@pytest.mark.parametrize(
    ("lower", "upper", "unit", "text"),
    [
        ("", "0.10", "µg/l", "≤ 0.10 µg/l"),
        ("6.5", "9.5", "pH", "6.5 – 9.5"),
        (">6.5", "9.5", "", "> 6.5; ≤ 9.5"),
        ("", "0.00000003", "", "≤ 0.00000003"),
        ("", "absent", "", "absent"),
        ("", "absent", "/25 g", "absent /25 g"),
    ],
)
def test_limits_are_printed_as_the_act_writes_them(lower, upper, unit, text):
    assert spaced(format_limit(engine.parse_limit(lower, upper, unit))) == text


@pytest.mark.parametrize(("language", "date"), [("sr-latn", "05.03.2026."), ("pl", "05.03.2026")])
def test_numbers_and_dates_follow_the_language(language, date):
    with override(language):
        assert printed(judged("<0.01", upper="0.10")).value == "<0,01"
        assert spaced(printed(judged("9.2", "1.4"))) == "9,2 ± 1,4"
        assert format_date(datetime.date(2026, 3, 5)) == date


@pytest.mark.parametrize(
    ("share", "text"),
    [(0.02275, "2.3 %"), (0.5, "50 %"), (0.99987, "99.987 %"), (1e-20, "< 0.0001 %"), (1.0, "> 99.9999 %")],
)
def test_a_probability_never_seems_certain(share, text):
    assert spaced(format_percent(share)) == text
