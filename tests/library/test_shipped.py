import datetime

import pytest

from conformity import engine
from conformity.language import LANGUAGES, override
from conformity.library import (
    ACTS,
    SUBJECTS,
    act_text,
    listed_conditions,
    load_specification,
    phrase,
    reference_text,
    remark_text,
    shipped_catalog,
    shipped_specification,
)
from conformity.library.texts import DATA, data_rows, text_in
from conformity.refusal import Refusal

EU, POLAND, US = "eu-drinking-water-2020-2184", "pl-drinking-water-2026-748", "us-drinking-water-40-cfr-141"
NOISE = "rs-environmental-noise-75-2010"


def verdicts(name, results, unit, conditions=(), year=2030):
    specification = shipped_specification(name)
    judged = engine.judge_sample(
        [engine.Measurement(parameter, engine.parse_value(text), unit) for parameter, text in results.items()],
        specification,
        catalog=shipped_catalog(),
        date=datetime.date(year, 1, 1),
        conditions=listed_conditions(specification, conditions),
    )
    return {each.parameter: each.reason or each.verdict for each in judged.judgements}


@pytest.mark.parametrize("act", ACTS.values(), ids=ACTS)
def test_each_act_has_its_source_and_names_only_known_parameters(act):
    catalog, limits = shipped_catalog(), shipped_specification(act.name).limits
    assert act.subject in SUBJECTS
    assert act.english_source and act.cautions and act.legal_reference
    assert bool(limits) != act.is_template
    assert all(catalog.get(each.parameter) for limit in limits for each in (limit, *limit.sum_of))
    assert all(catalog.find(limit.cas).slug == limit.parameter for limit in limits if limit.cas)


@pytest.mark.parametrize("name", ACTS)
def test_every_condition_and_answer_is_translated(name):
    limits = shipped_specification(name).limits
    texts = {text for limit in limits for text in (limit.condition, limit.tier, limit.text, *limit.condition_parts)}
    with override("sr-latn"):
        assert [text for text in texts - {""} if phrase(text) == text] == []


@pytest.mark.parametrize("language", ["sr-latn", "sr-cyrl", "pl"])
def test_every_sentence_of_a_remark_is_translated(language):
    remarks = {limit.remark for name in ACTS for limit in shipped_specification(name).limits} - {""}
    with override(language):
        assert [each for remark in remarks for each in remark.split(". ") if each in remark_text(remark)] == []


@pytest.mark.parametrize("table", sorted(path.name for path in DATA.glob("*.csv")))
def test_every_shipped_text_is_given_once_and_in_every_language(table):
    rows = data_rows(table)
    assert len({row["en"] for row in rows}) == len(rows) > 0
    assert [row for row in rows if None in row or not all(text_in(language, row) for language in LANGUAGES)] == []


@pytest.mark.parametrize("act", ACTS.values(), ids=ACTS)
def test_an_acts_title_source_and_cautions_are_translated(act):
    with override("pl"):
        texts = (act.english_title, act.english_source, *act.english_cautions)
        assert [text for text in texts if act_text(text) == text] == []


def test_cyrillic_is_made_from_the_latin_text_unless_it_is_given():
    with override("sr-cyrl"):
        assert remark_text("As nitrogen.") == "Као азот."
        assert remark_text("Report to 0.001 mg/l (§ 141.23(i)(4)).").endswith("(§ 141.23(i)(4)).")


def test_a_laboratorys_own_text_is_not_translated():
    with override("sr-latn"):
        assert phrase("zone 3, night") == "zona 3, noć"
        assert remark_text("As nitrogen. See our letter.") == "Kao azot. See our letter."
        assert phrase("Limit") == "Limit"
        assert reference_text("Annex I, Part B") == "Prilog I, deo B"


def test_the_weighted_sums_are_data():
    assert verdicts(EU, {"nitrate": "45", "nitrite": "0.3"}, "mg/l")["nitrate-nitrite-index"] == "pass"
    assert verdicts(POLAND, {"nitrate": "45", "nitrite": "0.31"}, "mg/l")["nitrate-nitrite-index"] == "fail"
    pfas = {"hfpo-da": "3", "pfbs": "400", "pfna": "3", "pfhxs": "2.1"}
    assert verdicts(US, pfas, "ng/l")["pfas-hazard-index"] == "fail"


def test_the_pesticide_limits_cover_the_class():
    found = verdicts(EU, {"Atrazin": "0.45", "aldrin": "0.04", "simazine": "0.04"}, "µg/l")
    assert found == {"atrazine": "fail", "aldrin": "fail", "simazine": "pass", "pesticides-total": "fail"}


def test_the_cap_on_ph_is_absolute():
    caps = {str(limit.max_uncertainty) for limit in shipped_specification(EU).limits if limit.parameter == "ph"}
    assert caps == {"0.2"}


@pytest.mark.parametrize(
    ("conditions", "verdict"),
    [
        (["zone 3", "night"], "fail"),
        (["zone 3, night"], "fail"),
        (["Зона 3", "ноћ"], "fail"),
        (["strefa 3", "dzień"], "pass"),
        (["zone 3"], "ambiguous-limit"),
    ],
)
def test_zone_and_period_are_chosen_apart_and_in_any_language(conditions, verdict):
    assert verdicts(NOISE, {"Nivo buke": "50"}, "dB", conditions) == {"noise-level-outdoor": verdict}


def test_a_condition_that_is_not_listed_is_refused():
    with pytest.raises(Refusal, match="zone 4"):
        listed_conditions(shipped_specification(NOISE), ["zone 4"])


@pytest.mark.parametrize("name", [EU, POLAND, US])
def test_drinking_water_gives_no_extra_tolerance(name):
    rules = ("guarded-rejection", "non-critical", "probability:prove=nonconformity", "non-binary", "probability")
    allowed = [shipped_specification(name).allows(engine.parse_rule(rule)) for rule in rules]
    assert allowed == [False, False, False, True, True]


def test_the_decree_prescribes_its_rule_and_has_no_limits():
    template = load_specification("uredba-5-2016").specification
    assert (template.limits, template.prescribed_rule.text) == ((), "guarded-rejection:r=1,on=maximum")


def test_subjects_have_their_default_rules():
    guarded = dict.fromkeys(("waste-water", "groundwater", "ambient-air"), "guarded-rejection")
    other = {code: each.default_rule for code, each in SUBJECTS.items() if each.default_rule != "simple"}
    assert other == {"waste-gas": "uredba-5-2016", **guarded}


@pytest.mark.parametrize("name", ["eu-drinking-water", "x" * 5000, "a\0b", "."])
def test_an_unknown_name_is_refused_with_the_choices(name):
    with pytest.raises(Refusal, match=EU):
        load_specification(name)


@pytest.mark.parametrize("act", [EU, POLAND])
def test_bottled_still_water_is_bottled_water(act):
    """None in 100 ml does not show that there is none in 250 ml."""
    assert verdicts(act, {"e-coli": "0"}, "CFU/100 ml", ["bottled still water"]) == {"e-coli": "range-spans-limit"}
    assert verdicts(act, {"e-coli": "0"}, "CFU/250 ml", ["bottled still water"]) == {"e-coli": "pass"}
    assert verdicts(act, {"ph": "5"}, "pH", ["bottled still water"]) == {"ph": "pass"}


def test_a_chlorinated_tap_is_a_tap():
    conditions = ["consumer's tap, chlorine-based disinfection"]
    assert verdicts(POLAND, {"colony-count-22c": "201"}, "CFU/ml", conditions) == {"colony-count-22c": "fail"}


def test_a_night_is_not_judged_by_the_day_limit_of_its_zone():
    assert verdicts(NOISE, {"noise-level-outdoor": "50"}, "dB(A)", ["zone 3, day and evening", "night"]) == {
        "noise-level-outdoor": "ambiguous-limit"
    }


def test_the_stricter_of_two_action_values_decides():
    system = "domestic distribution system"
    conditions = [system, f"{system}, inpatient care with immunocompromised patients"]
    assert verdicts(POLAND, {"legionella": "200"}, "CFU/l", conditions) == {"legionella": "fail"}


def test_cyanide_under_the_united_states_act_is_the_free_cyanide_that_it_limits():
    assert verdicts(US, {"Cyanide": "0.9"}, "mg/l") == {"cyanide-free": "fail"}


@pytest.mark.parametrize(
    ("text", "unit", "outcome"),
    [
        ("150", "ppb", "unit-mismatch"),
        (">50", "µg/l", "range-spans-limit"),
        ("<200", "µg/l", "range-spans-limit"),
        ("150", "µg/l", "fail"),
        ("50", "µg/l", None),
        ("ND", "µg/l", None),
    ],
)
def test_a_sum_that_lacks_members_is_left_out_only_if_those_it_has_hide_no_failure(text, unit, outcome):
    assert verdicts(EU, {"Chloroform": text}, unit).get("trihalomethanes-total") == outcome
