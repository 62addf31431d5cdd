import pytest

from conformity.engine import NAMED_RULES, RULES, Verdict, parse_rule
from conformity.language import LANGUAGES, override
from conformity.statements import describe_rule, risk_bound, rule_name
from tests.statements.judged import spaced


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_rule_is_described_in_full(language):
    with override(language):
        described = [describe_rule(parse_rule(name)) for name in (*RULES, *NAMED_RULES)]
    assert all(each.formulas and each.risks and each.assumptions and each.symbols for each in described)
    assert len({each.summary for each in described}) == len(RULES)


@pytest.mark.parametrize(
    ("rule", "name"),
    [
        ("iso-14253-1", "Guarded acceptance, w = 0.83·U (ISO 14253-1)"),
        ("guarded-rejection:w=0.5", "Guarded rejection, w = 0.5"),
        ("guarded-acceptance:r=0", "Guarded acceptance, w = 0·U"),
        ("probability:alpha=0.01,prove=nonconformity", "Probability of conformity, Pc > 1 %"),
    ],
)
def test_the_name_shows_the_rules_own_figures(rule, name):
    assert spaced(rule_name(parse_rule(rule))) == name


@pytest.mark.parametrize(
    ("rule", "verdict", "bound"),
    [
        ("six-sigma", Verdict.PASS, "0.0001 %"),
        ("three-sigma", Verdict.PASS, "0.16 %"),
        ("ilac-g8-2009", Verdict.PASS, "2.5 %"),
        ("iso-14253-1", Verdict.PASS, "5 %"),
        ("shared-risk", Verdict.FAIL, "50 %"),
        ("non-critical", Verdict.FAIL, "2.5 %"),
        ("probability:alpha=0.01", Verdict.PASS, "1 %"),
        ("guarded-acceptance:w=1", Verdict.PASS, ""),
    ],
)
def test_risk_bounds_are_those_of_ilac_g8(rule, verdict, bound):
    assert spaced(risk_bound(parse_rule(rule), verdict)) == bound


def test_every_option_gets_a_sentence():
    rule = parse_rule("non-binary:alpha-each=0.05,max-u=20%,min-tur=3,u-at=limit,on=mean,round=limit")
    options = describe_rule(rule).options
    assert len(options) == 6
    assert "over 20 % of the nearest limit" in spaced(options[1])


def test_the_formulas_follow_the_rule():
    assert describe_rule(parse_rule("uredba-5-2016")).formulas == (
        ("Conforms", "y ≤ TU + w"),
        ("Does not conform", "y > TU + w"),
    )
