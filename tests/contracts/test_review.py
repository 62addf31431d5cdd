import datetime as dt

import pytest

from conformity.catalog import services as catalog
from conformity.contracts import services
from conformity.contracts.document import agreement_document, in_plain_words
from conformity.contracts.review import review_agreement
from conformity.engine import parse_rule
from tests.fixtures.catalog import approve, make_method, make_specification
from tests.fixtures.contracts import make_agreement, make_client, make_point

SOUND = {"unit": "µg/l", "reporting_limit": "0.5", "uncertainty": "10%"}


def findings(agreement):
    return {each.concern.value: each.items for each in review_agreement(agreement)}


def test_sound_methods_raise_no_warning(metals, draft_agreement):
    assert findings(draft_agreement) == {}


def test_the_review_names_each_parameter_that_would_spoil_a_statement(customer, procedure, manager):
    slugs = ["lead", "cadmium", "arsenic", "nickel", "mercury", "copper", "boron", "selenium", "iron"]
    rows = [{"parameter": slug, "upper": "10", "unit": "µg/l", "max_uncertainty_percent": "25"} for slug in slugs]
    rows += [
        {"parameter": "ph", "lower": "6.5", "upper": "7.5", "unit": "pH"},
        {"parameter": "nitrate", "upper": "50", "unit": "mg/l"},
    ]
    methods = {
        "lead": {"unit": "mg/l", "reporting_limit": "0.02", "uncertainty": "10%"},  # 20 µg/l
        "cadmium": {"uncertainty": ""},
        "arsenic": {"uncertainty": "30%"},
        "nickel": {"accredited_from": None},
        "mercury": {"unit": "mg/kg"},
        "copper": {"unit": "mg/l", "reporting_limit": "0.001", "uncertainty": "0.001 – 0.02: 20%\n0.02 –: 40%"},
        "boron": {"accredited_to": dt.date(2098, 1, 1)},
        "iron": {"reporting_limit": "9.5"},  # the acceptance limit is 10 / 1.1 = 9.09
        "ph": {"unit": "pH", "reporting_limit": "", "uncertainty": "0.6"},  # 2 × 0.6 is more than 7.5 − 6.5
        "nitrate-as-n": {"unit": "mg/l", "reporting_limit": "12"},  # 53.1 mg/l as nitrate
    }
    make_method(manager, [SOUND | {"parameter": slug} | row for slug, row in methods.items()], code="M")
    specification = make_specification(manager, rows)
    agreement = make_agreement(
        customer, specification, by=manager, rule="guarded-acceptance", valid_to=dt.date(2099, 1, 1), in_force=False
    )
    found = findings(agreement)
    assert [item.split()[0] for item in found.pop("reporting-limit")] == ["Lead", "Iron", "Nitrate"]
    assert found == {
        "units": ("Mercury (M)",),
        "overlap": ("pH (M)",),
        "no-uncertainty": ("Cadmium (M)",),
        "above-cap": ("Arsenic (M)",),
        "not-accredited": ("Nickel (M)", "Boron (M)"),
        "no-method": ("Selenium",),
    }
    services.send_agreement(agreement, by=manager)
    assert len(agreement.review_warnings) == 7


def test_the_review_warns_of_rules_that_do_not_fit(customer, procedure, manager):
    rows = [{"parameter": "lead", "lower": "5", "unit": "µg/l"}, {"parameter": "iron", "upper": "5", "unit": "µg/l"}]
    make_method(
        manager, [SOUND | {"parameter": "lead"}, SOUND | {"parameter": "iron", "uncertainty": "120%"}], code="M"
    )
    specification = make_specification(manager, rows)
    make_point(customer, manager, "Tap", conditions=["zone 9"])
    make_agreement(customer, specification, by=manager, code="EARLIER")
    agreement = make_agreement(
        customer, specification, by=manager, rule="rss", parameter_rules={"iron": "guarded-rejection"}, in_force=False
    )
    assert findings(agreement) == {
        "too-uncertain": ("Iron (M)",),
        "not-applicable": ("Lead (M)",),
        "rss": (),
        "conditions": ("Tap (zone 9)",),
        "already-covered": ("EARLIER, version 1",),
    }
    assert "subject" in findings(make_agreement(customer, specification, by=manager, subject="food", in_force=False))


def test_the_client_reads_limits_rule_picture_and_risk_in_their_language(metals, limits, manager):
    polish = make_client(manager, "WODA", language="pl")
    agreement = make_agreement(polish, limits, by=manager, rule="guarded-acceptance", in_force=False)
    analysis = {"title": "Analiza", "summary": "Dwa wyniki", "columns": ["a"], "rows": [["1"]]}
    services.attach_risk_analysis(agreement, analysis, by=manager)
    document = agreement_document(agreement)
    [line] = document["lines"]
    [rule] = line["rules"]
    assert "zasady podejmowania decyzji" in document["title"]
    assert document["risk_analysis"] == analysis
    # With U = 15 % of the result, y + U reaches 10 at y = 10 / 1.15 = 8.6957, which is shortened inwards.
    assert [" ".join(cell.split()) for cell in line["limits"]["rows"][0]] == [
        "Ołów",
        "≤ 10 µg/l",
        "± 1,5 µg/l",
        "≤ 8,69 µg/l",
    ]
    assert rule["svg"].startswith("<svg")
    assert rule["plain_words"].startswith("Wątpliwości")
    assert rule["origin"] == "zaproponowana przez laboratorium"


def test_the_client_is_shown_the_weights_of_a_sum(customer, procedure, manager):
    index = {"parameter": "nickel", "upper": "1", "unit": "µg/l", "sum_of": "0.1*lead + cadmium/2"}
    agreement = make_agreement(customer, make_specification(manager, [index]), by=manager, in_force=False)
    [row] = agreement_document(agreement)["lines"][0]["limits"]["rows"]
    assert row[2] == "0.1 × Lead + Cadmium / 2"


def test_the_plain_words_say_who_bears_the_doubt():
    for words, rules in {
        "as it stands": ["simple", "guarded-acceptance:r=0", "simple:round=limit,max-u=5%"],
        "against the sample": ["guarded-acceptance", "guarded-acceptance:w=50", "probability", "six-sigma"],
        # With U a tenth of the limit, rss accepts up to 9.95: a sample just beyond 10 passes 46 times in 100.
        "narrow margin": ["rss", "guarded-acceptance:r=0.25", "guarded-rejection:r=0.1", "probability:alpha=0.3"],
        "sample's favour": ["uredba-5-2016", "guarded-rejection:w=0.001", "probability:prove=nonconformity"],
        "conditional": ["non-binary", "non-binary:alpha=0.05"],
    }.items():
        for rule in rules:
            assert words in in_plain_words(parse_rule(rule)), rule


def test_the_text_uses_the_laboratorys_terms_and_leaves_names_alone(draft_procedure, manager, reviewer):
    draft_procedure.accredited_only = True
    catalog.save_procedure(draft_procedure, by=manager)
    catalog.reword(draft_procedure, "sr-latn", by=manager, sentences={}, terms={"mer*": "mjer*"})
    approve(draft_procedure, manager, reviewer)
    bosnian = make_client(manager, "MERA", name="Mera Primer", language="sr-latn")
    specification = make_specification(manager, [{"parameter": "lead", "upper": "10", "unit": "µg/l"}])
    document = agreement_document(make_agreement(bosnian, specification, by=manager, in_force=False))
    assert document["introduction"].startswith("Svako mjerenje")
    assert "mjernom nesigurnošću" in document["lines"][0]["rules"][0]["svg"]
    assert ["Klijent", "Mera Primer"] in document["facts"]
    assert "akreditovane" in dict(document["facts"])["Napomene"]


@pytest.mark.parametrize(("portion", "warned"), [("/25 g", False), ("/50 g", False), ("/10 g", True), ("/25 ml", True)])
def test_the_review_warns_of_a_presence_test_on_too_small_a_portion(customer, procedure, manager, portion, warned):
    make_method(manager, [{"parameter": "salmonella", "unit": portion}], code="M")
    specification = make_specification(manager, [{"parameter": "salmonella", "text": "absent", "unit": "/25 g"}])
    agreement = make_agreement(customer, specification, by=manager, in_force=False)
    assert findings(agreement) == ({"portion": ("Salmonella (M)",)} if warned else {})
