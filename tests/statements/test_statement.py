import datetime
import re
from decimal import Decimal

import pytest

from conformity.engine import Flag, Reason, Verdict
from conformity.language import LANGUAGES, override
from conformity.statements import (
    SHAPES,
    Part,
    emission_check,
    flag_label,
    reason_label,
    reason_remedy,
    risk_sentence,
    statement,
    verdict_label,
)
from tests.statements.judged import judged, measured, permit, sample, spaced

LEAD = measured("Pb", "9.2", "µg/l", "1.4")
ARSENIC = measured("As", "10.5", "µg/l", "1.0")
NICKEL = measured("Ni", "2.0", "µg/l", "0.4")
STACK = [measured("NOx", result, "mg/Nm3", "8%", oxygen=Decimal(6)) for result in ("170", "175", "160")]


def text(judgements, *details, **options):
    return spaced(statement(Part(judgements, *details, **options)))


def test_it_names_what_is_met_and_what_is_not():
    said = text(sample(ARSENIC, NICKEL, measured("E. coli", "0", "CFU/100 ml")), "Water act")
    assert said.startswith("The sample does not conform")
    assert "Specification: Water act." in said
    assert "Requirements not met: Arsenic 10.5 ± 1.0 µg/l (requirement: ≤ 10 µg/l)." in said
    assert "Requirements met: Nickel; Escherichia coli." in said
    assert "not met: Annex I, Part B." in said
    assert "for the parameters evaluated: Annex I, Part A." in said


def test_a_requested_parameter_with_no_result_is_named():
    made = statement(Part(sample(LEAD, measured("Zn", "1", "mg/l"), requested=["lead", "cadmium"])))
    assert made.verdict == "incomplete"
    assert "covers only the results for: Lead." in made.text
    assert "Not covered: Cadmium (there is no result)." in made.text
    assert "Not covered: Zinc (no limit is specified)." in made.text


def test_cases_two_and_three_get_notes_that_name_their_parameters():
    said = text(sample(LEAD, ARSENIC, NICKEL))
    assert "uncertainty: Lead. Conformity cannot be confirmed at a confidence level of about 95 %" in said
    assert "uncertainty: Arsenic. Non-conformity cannot be confirmed" in said
    assert "cannot be confirmed" not in text(sample(NICKEL))


@pytest.mark.parametrize(
    ("k", "dof", "words"),
    [("3", "", "normal distribution gives a confidence level of about 99.7 %"), ("2", "5", "about 90 %")],
)
def test_the_level_follows_k_and_the_degrees_of_freedom(k, dof, words):
    assert words in text([judged("9.5", "1", k=k, dof=dof)])


def test_one_failing_replicate_keeps_its_parameter_out_of_those_met():
    assert "Requirements met: Nickel." in text(sample(measured("As", "2", "µg/l", "0.3"), ARSENIC, NICKEL))


def test_indicator_values_are_named_apart():
    said = text(sample(measured("Fe", "260", "µg/l", "20")))
    assert "Indicator values not met: Iron 260 ± 20 µg/l" in said
    assert "Requirements not met" not in said


def test_an_exceeded_action_value_is_named_though_the_sample_conforms():
    noise = measured("noise-exposure-lex-8h", "83.0", "dB(A)", "1.5")
    said = text(sample(noise, specification="eu-workplace-noise-2003-10"))
    assert said.startswith("The sample conforms")
    assert "(lower exposure action value: ≤ 80 dB(A))" in said
    assert "upper exposure" not in said


def test_allowed_exceedances_are_stated_with_the_condition():
    dust = measured("PM10", "70", "µg/m3", "7")
    said = text(sample(dust, specification="eu-ambient-air-2008-50", conditions=["24-hour mean"]))
    assert "For PM10 [24-hour mean], the number of exceedances allowed in a calendar year is 35" in said


def test_censored_results_and_uncounted_uncertainty_are_declared():
    said = text(sample(measured("Cd", "<0.5", "µg/l"), rule="non-binary"))
    assert "Outside the measuring range: Cadmium." in said
    assert "with no uncertainty: Cadmium." in said


@pytest.mark.parametrize(("rule", "told"), [("non-binary", True), ("simple", False)])
def test_the_uncertainty_at_a_bound_is_told_where_the_rule_counted_it(rule, told):
    said = text(sample(measured("Cd", "<0.5", "µg/l", "20%"), rule=rule))
    assert ("at the bound, with the uncertainty there: Cadmium, U = 0.10 µg/l." in said) == told
    assert "±" not in said


def test_a_result_that_fails_inside_its_limit_is_shown_beside_the_acceptance_limit():
    said = text(sample(measured("Pb", "9.2", "µg/l", "1.4"), rule="guarded-acceptance"))
    assert "Lead 9.2 ± 1.4 µg/l (requirement: ≤ 10 µg/l, acceptance limit: ≤ 8.6 µg/l)" in said


def test_a_conversion_is_shown_in_the_open_and_once():
    said = text(sample(measured("nitrate-as-n", "12", "mg/l"), measured("nitrite", "<0.01", "mg/l")))
    assert "12 mg/l × 62.004 / 14.007 → 53.1 mg/l" in said
    assert said.count("62.004") == 1
    assert "below its reporting limit counts as zero" in said


def test_the_decree_shows_the_highest_result_less_its_uncertainty_beside_the_limit():
    judgements = sample(*STACK, specification=permit(), rule=None)
    # 175 × 18 / 15 = 210, and 8 % of it is 16.8.
    assert emission_check(judgements[0]).text == "Em − μ = 210 − 17 = 193 mg/Nm3 ≤ GVE = 200 mg/Nm3"
    said = text(judgements)
    assert "Em − μ = 210 − 17" in said
    assert "175 mg/Nm3 × (21 − 3) / (21 − 6) → 210 ± 17 mg/Nm3" in said
    assert "The specification prescribes this rule. The level of risk is not stated." in said


def test_the_emission_check_never_seems_to_contradict_a_narrow_failure():
    check = emission_check(judged("216.9", "16.8", "200", "uredba-5-2016"))
    assert check.text == "Em − μ = 216.9 − 16.8 = 200.1 > GVE = 200"
    assert emission_check(judged("9", "1")) is None


@pytest.mark.parametrize(
    ("origin", "asked", "shown"),
    [
        ("proposal", None, True),
        ("default", None, True),
        ("client", None, False),
        ("specification", None, False),
        ("client", True, True),
        ("proposal", False, False),
    ],
)
def test_risk_is_given_for_the_laboratorys_rule_or_on_request(origin, asked, shown):
    said = text(sample(LEAD, NICKEL, rule="non-binary"), "", origin, shows_rule_risk=asked)
    assert ("“Conforms” the specific risk of false acceptance is up to 2.5 %" in said) == shown
    assert ("“Conditionally conforms” the specific risk of false acceptance is up to 50 %" in said) == shown
    assert ("risk is not stated" in said) != shown


def test_each_results_own_risk_is_given_on_request():
    # 1 − Φ(0.8 / 0.7) = 0.127 and Φ(−1) = 0.159
    said = text(sample(LEAD, ARSENIC), "", "client", shows_result_risk=True)
    assert "false acceptance for each result: Lead 13 %." in said
    assert "false rejection for each result: Arsenic 16 %." in said
    assert spaced(risk_sentence(sample(LEAD)[0])).endswith("beyond the limit is 13 %.")


def test_the_bound_is_never_below_the_real_risk():
    # Both tails count between close limits: 2 × 2.275 %. With k = 1, w = U leaves 15.9 %.
    assert "up to 4.6 %" in text([judged("7", "0.5", "7.5", "guarded-acceptance", lower="6.5")])
    assert "up to 16 %" in text([judged("5", "1", rule="guarded-acceptance", k="1")])


def test_root_sum_of_squares_quotes_a_global_risk_with_its_assumption():
    assert "global risk of false acceptance is at most 2 %, if true values" in text([judged("5", "1", rule="rss")])


def test_several_specifications_and_rules_are_told_apart():
    water = Part([*sample(LEAD), *sample(ARSENIC, rule="non-binary")], "Water act", "default", {"arsenic": "client"})
    made = statement(water, Part(sample(NICKEL), "Contract"))
    assert made.verdict == "conditional-fail"
    assert "Against Water act: Conditionally does not conform." in made.text
    assert "Against Contract: Conforms." in made.text
    rules = [paragraph.text for paragraph in made.paragraphs if paragraph.kind == "rule"]
    assert re.match(r"Decision rule for Lead: Simple acceptance.*procedure sets this rule", rules[0])
    assert re.match(r"Decision rule for Arsenic: Non-binary.*The client prescribed", rules[1])


def test_agreement_procedure_and_deviations_close_the_statement():
    made = statement(
        Part(sample(NICKEL)),
        agreement="A-7",
        agreed_on=datetime.date(2026, 3, 5),
        procedure="https://lab.example/procedure/",
        deviations=["Agreed after {testing} began, 100%."],
        not_requested=["Boron"],
    )
    assert "No statement is given for: Boron." in made.text
    assert [paragraph.kind for paragraph in made.paragraphs[-3:]] == ["agreement", "procedure", "deviation"]
    assert "A-7 of 2026-03-05" in made.paragraphs[-3].text
    assert made.text.endswith("https://lab.example/procedure/\nDeviation: Agreed after {testing} began, 100%.")


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("sr-latn", ["uslovno usaglašen", "Olovo 9,2 ± 1,4 µg/l", "Pravilo odlučivanja", "2,5 %"]),
        ("sr-cyrl", ["условно усаглашен", "Олово 9,2 ± 1,4 µg/l", "w = U", "k = 2"]),
        ("pl", ["warunkowo zgodna", "Ołów 9,2 ± 1,4 µg/l", "Zasada podejmowania decyzji"]),
    ],
)
def test_it_is_worded_in_each_language(language, words):
    with override(language):
        said = text(sample(LEAD, NICKEL, rule="non-binary"))
    assert [each for each in words if each not in said] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_code_has_words_of_its_own(language):
    with override(language):
        for codes, label in (
            (Verdict, verdict_label),
            (Reason, reason_label),
            (Reason, reason_remedy),
            (Flag, flag_label),
        ):
            assert len({label(code) for code in codes} - set(codes)) == len(codes)
    assert len({SHAPES[verdict] for verdict in Verdict}) == len(Verdict)


def test_a_result_not_detected_is_corrected_from_its_reporting_limit():
    """5 × (21 − 3) / (21 − 6) is 6."""
    absent = measured("NOx", "ND", "mg/Nm3", "8%", oxygen=Decimal(6), reporting_limit=Decimal(5))
    assert "<5 mg/Nm3 × (21 − 3) / (21 − 6) → <6" in text(sample(absent, specification=permit(), rule=None))
