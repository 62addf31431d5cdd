from contextlib import suppress
from dataclasses import FrozenInstanceError, replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conformity.engine import (
    AmbiguousNumber,
    parse_limit,
    parse_rule,
    parse_uncertainty,
    parse_value,
    unit_conversion,
)
from conformity.language import override
from conformity.refusal import Refusal


@pytest.mark.parametrize(
    ("typed", "stored"),
    {
        "9,2": "9.2",
        "< 0,5": "<0.5",
        "<=0.5": "≤0.5",
        "1.2E-3": "0.0012",
        "1,5×10³": "1500",
        "2 x 10^-2": "0.02",
        "0.10": "0.10",
        "0,125": "0.125",
        ",5": "0.5",
        "−0.002": "-0.002",
        "<0.00003": "<0.00003",
        "0.00000003": "0.00000003",
        "1\u00a0234,5": "1234.5",
        "1.234,5": "1234.5",
        "1,234,567": "1234567",
        "n.d.": "ND",
        "< LOQ": "ND",
        "nie wykryto": "ND",
        "није детектовано": "ND",
        "tntc": "TNTC",
        "nije prisutno": "absent",
        "Није присутно": "absent",
        "nieobecne": "absent",
        "Obecny": "present",
        "neprihvatljiv": "unacceptable",
        "Akceptowalna przez konsumentów i bez nieprawidłowych zmian": "acceptable",
        "----": "",
        "n/a": "",
        " ": "",
    }.items(),
)
def test_a_typed_result_is_stored_in_a_form_that_reads_back(typed, stored):
    assert parse_value(typed).text == stored
    assert parse_value(stored).text == stored


@pytest.mark.parametrize(
    "typed",
    [
        "NaN",
        "inf",
        "-Infinity",
        "1_000",
        "1e999999",
        "1e-99",
        "0x10",
        "١٢",
        "²",
        "1 2",
        "1.2.3",
        "1,23,4",
        "9 ±",
        "<",
        "absnet",
        "prisutnoo",
        "5 mg",
        "--5",
        "1-2",
        "9 ± -1",
        "N/D",
        "1" * 100,
    ],
)
def test_text_that_is_no_result_is_refused(typed):
    with pytest.raises(Refusal):
        parse_value(typed)


def test_a_comma_before_three_digits_needs_the_decimal_mark():
    with pytest.raises(AmbiguousNumber, match=r"1\.234 or 1234"):
        parse_value("1,234")
    assert parse_value("1,234", decimal="comma").text == "1.234"
    assert parse_value("1,234", decimal="point").text == "1234"


@pytest.mark.parametrize(("typed", "mark"), [("9,2", "point"), ("9.2", "comma"), ("0.125", "comma")])
def test_the_other_decimal_mark_is_refused(typed, mark):
    with pytest.raises(Refusal, match="is expected"):
        parse_value(typed, decimal=mark)


def test_the_caller_says_what_n_slash_d_means():
    assert parse_value("N/D", nd="not-detected").kind == "not-detected"
    assert parse_value("N/D", nd="no-result").kind == "empty"


def test_an_uncertainty_may_be_typed_with_the_result():
    value = parse_value("9,2 ± 1,4")
    assert (value.text, value.uncertainty.text) == ("9.2", "1.4")


def test_a_value_cannot_be_changed():
    value = parse_value("1")
    with pytest.raises(FrozenInstanceError):
        value.number = Decimal(2)
    assert replace(value, number=Decimal(2)) == parse_value("2")


@pytest.mark.parametrize(("typed", "stored"), [("±0,5", "0.5"), ("12 %", "12%"), ("0.3 Log10", "0.3 log10")])
def test_each_form_of_uncertainty_is_read(typed, stored):
    assert parse_uncertainty(typed).text == stored


@pytest.mark.parametrize("cells", [("-1",), ("1", "0"), ("1", "-2"), ("1", "2", "0"), ("%",), ("ten",)])
def test_an_impossible_uncertainty_is_refused(cells):
    with pytest.raises(Refusal):
        parse_uncertainty(*cells)


def test_the_level_follows_k_and_the_degrees_of_freedom():
    assert parse_uncertainty("1").level == pytest.approx(0.9545, abs=1e-4)
    assert parse_uncertainty("1", "2.306", "8").level == pytest.approx(0.95, abs=1e-4)


@pytest.mark.parametrize("bounds", [("10", "5"), (">5", "5"), ("<5", ""), ("", ">5"), ("", "ten")])
def test_impossible_limits_are_refused(bounds):
    with pytest.raises(Refusal):
        parse_limit(*bounds)


def test_a_named_rule_keeps_its_name_and_its_meaning():
    rule = parse_rule(" Six-Sigma: on=mean ")
    assert (str(rule), rule.text) == ("six-sigma:on=mean", "guarded-acceptance:r=3,on=mean")
    assert parse_rule("uredba-5-2016").same_as(parse_rule("guarded-rejection:on=maximum"))
    assert str(parse_rule("non-binary:round=limit,r=0,83")) == "non-binary:r=0.83,round=limit"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "simpel",
        "simple:r=1",
        "six-sigma:r=1",
        "non-binary:r=1,w=1",
        "non-binary:r=-1",
        "non-binary:r=1,r=2",
        "probability:alpha=5",
        "probability:alpha=0",
        "simple:max-u=20",
        "simple:on=median",
        "simple:min-tur=0",
        "non-binary:r=nan",
        "non-binary:r",
        "uredba-5-2016:on=mean",
    ],
)
def test_a_wrong_rule_is_refused(text):
    with pytest.raises(Refusal):
        parse_rule(text)


@pytest.mark.parametrize(("language", "words"), [("sr-latn", "nije broj"), ("sr-cyrl", "није број"), ("pl", "liczbą")])
def test_a_refusal_speaks_the_user_s_language(language, words):
    with override(language), pytest.raises(Refusal, match=words):
        parse_value("1_000")


def scraps(*pieces):
    return st.lists(st.sampled_from(pieces) | st.characters(), max_size=7).map("".join)


@settings(max_examples=300)
@given(scraps(*"0159.,<>±%-+ eE≤²", "ND", "000", "x10^", "log10"), st.sampled_from([None, "point", "comma"]))
def test_any_text_is_a_value_or_a_refusal(text, mark):
    with suppress(Refusal):
        parse_uncertainty(text, decimal=mark)
    with suppress(Refusal):
        parse_limit(text, text, decimal=mark)
    try:
        value = parse_value(text, decimal=mark)
    except Refusal:
        return
    assert parse_value(value.text) == replace(value, uncertainty=None)


@settings(max_examples=300)
@given(
    st.sampled_from(["", "non-binary:", "probability:", "six-sigma:"]),
    scraps(*":,=%01.-", "r=", "w=", "alpha=", "max-u=", "on=", "mean", "0.05"),
)
def test_any_text_is_a_rule_or_a_refusal(head, rest):
    try:
        rule = parse_rule(head + rest)
    except Refusal:
        return
    assert parse_rule(str(rule)) == rule


UNITS = scraps(*"/ mµklg3^-1(%·", "100", "CFU", "Nm3", "dB", "°C", "мг")


@settings(max_examples=300)
@given(UNITS, UNITS)
def test_any_two_units_convert_both_ways_or_neither(one, other):
    assert unit_conversion(one, one).factor == 1
    assert (unit_conversion(one, other) is None) == (unit_conversion(other, one) is None)
