from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conformity.engine import NAMED_RULES, RULES, parse_rule
from conformity.language import LANGUAGES, override
from conformity.statements import Part, arithmetic, picture, rule_figure, statement
from conformity.statements.drawing import ACCEPTANCE, GUARD_BAND, REJECTION
from tests.statements.judged import judged, spaced


def found(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


def colour_under_result(svg):
    x = float(found(svg, "circle")[0].get("cx"))
    return [zone.get("fill") for zone in found(svg, "rect") if float(zone.get("x")) <= x][-1]


@pytest.mark.parametrize(
    ("judgement", "colour"),
    [
        (judged("8", "1", rule="non-binary"), ACCEPTANCE),
        (judged("9.5", "1", rule="non-binary"), GUARD_BAND),
        (judged("10.5", "1", rule="non-binary"), GUARD_BAND),
        (judged("11.5", "1", rule="non-binary"), REJECTION),
        (judged("10.5", "1", rule="guarded-acceptance"), REJECTION),
        (judged("10.5", "1", rule="guarded-rejection"), GUARD_BAND),
        (judged("6", "0.2", "9.5", "non-binary", lower="6.5"), REJECTION),
        (judged("7", "0.6", "7.5", "non-binary", lower="6.5"), GUARD_BAND),
        (judged("180", "0.3 log10", "100", "non-binary"), GUARD_BAND),
        (judged("210", "0.3 log10", "100", "non-binary"), REJECTION),
        (judged("<0.5"), ACCEPTANCE),
        (judged(">300"), REJECTION),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_the_result_stands_in_its_zone(judgement, colour):
    assert colour_under_result(picture(judgement)) == colour


def test_two_limits_each_have_their_guard_band():
    zones = found(picture(judged("7.2", "0.2", "9.5", "non-binary", lower="6.5")), "rect")
    colours = [zone.get("fill") for zone in zones]
    assert colours == [REJECTION, GUARD_BAND, GUARD_BAND, ACCEPTANCE, GUARD_BAND, GUARD_BAND, REJECTION]


def test_the_title_says_what_is_drawn_and_keeps_a_users_text_as_text():
    svg = picture(judged("9.2", "1.4", unit='<b>"&'))
    assert spaced(found(svg, "title")[0].text) == 'Conforms: result 9.2 ± 1.4 <b>"&, limit ≤ 10 <b>"&'
    assert "style" not in svg
    assert " id=" not in svg


def test_nothing_is_drawn_where_no_numbers_were_compared():
    assert picture(judged("absent", upper="absent")) == ""
    assert picture(judged("5", rule="non-binary")) == ""


@pytest.mark.parametrize(
    "rule", [*RULES, *NAMED_RULES, "non-binary:w=0.02,max-u=5%", "probability:prove=nonconformity"]
)
def test_a_rules_figure_shows_all_four_cases_and_both_outcomes(rule):
    svg = rule_figure(parse_rule(rule))
    labels = {each.text for each in found(svg, "text")}
    assert labels >= {"Case 1", "Case 2", "Case 3", "Case 4", "Conforms", "Does not conform"}
    assert "style" not in svg


@settings(max_examples=500)
@given(
    st.sampled_from(["0", "-3", "9.96", "10", "1E+25", "1E-25", "<10", "<1", ">10", "<0", "ND", "TNTC", "-", "absent"]),
    st.sampled_from(["", "0", "1.44", "12%", "150%", "0.3 log10", "1E+20"]),
    st.sampled_from([("", "10"), ("", "0"), ("10", ""), ("0", "<10"), ("-5", "-1"), ("10", "10"), ("", "absent")]),
    st.sampled_from([*RULES, "uredba-5-2016", "non-binary:w=1,round=limit", "non-binary:alpha=0.05,u-at=limit"]),
    st.sampled_from(["mg/l", "CFU/ml"]),
    st.sampled_from(list(LANGUAGES)),
)
def test_any_judgement_can_be_worded_and_drawn(result, uncertainty, limits, rule, unit, language):
    judgement = judged(result, uncertainty, limits[1], rule, lower=limits[0], unit=unit)
    with override(language):
        svg = picture(judgement)
        assert statement(Part([judgement], shows_result_risk=True)).text
        assert all(step.text for step in arithmetic(judgement))
    assert "nan" not in svg
    assert not svg or found(svg, "circle")
