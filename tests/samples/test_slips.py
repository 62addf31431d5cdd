"""What is missing, mistyped or still awaited must not pass, nor print as something that it is not."""

import datetime as dt

import pytest

from conformity.contracts.services import register_order
from conformity.imports.models import RowNotTaken
from conformity.reports.content.items import describe_sample
from conformity.reports.content.sources import Sources
from conformity.reports.services import Draft
from conformity.samples import services
from conformity.samples.loading import load_samples
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import make_agreement, make_point
from tests.fixtures.imports import HEADER, csv_file, import_results
from tests.fixtures.reports import make_report, text_of
from tests.fixtures.samples import enter, make_sample, verdicts

MEMBERS = {"chloroform": "90", "bromoform": "10", "dibromochloromethane": "10", "bromodichloromethane": "10"}
TOTAL, WORKS = "trihalomethanes-total", "leaving the treatment works"


def on_paper(sample):
    sources = Sources(Draft([sample]))
    content = describe_sample(sources.loaded_samples[0], sources)
    return content | {row["parameter"]: row for row in content["results"]}


def order_under(specification, customer, manager, analyst, **line):
    make_agreement(customer, specification, by=manager, **line)
    return register_order(customer, by=analyst, statement_requested=True)


@pytest.mark.parametrize("take_away", [services.retract_result, services.retest_result])
def test_an_agreed_sum_that_loses_a_member_holds_the_sample_back(
    take_away, drinking_water, procedure, customer, manager, analyst
):
    order = order_under(drinking_water, customer, manager, analyst, rule="simple", parameters=["lead", TOTAL])
    sample = make_sample(order, by=analyst, requested=["lead", *MEMBERS])
    chloroform = enter(sample, MEMBERS | {"lead": "1"}, by=analyst, unit="µg/l")[0]
    assert sample.verdict == "fail"
    take_away(chloroform, by=analyst, reason="The blank was high")
    sample.refresh_from_db()
    assert (sample.verdict, verdicts(sample)) == ("incomplete", {"lead": "pass", "chloroform": "no-result"})


def test_a_repeated_test_is_not_answered_by_a_result_under_other_conditions(procedure, customer, manager, analyst):
    rows = [{"parameter": "lead", "upper": "10", "unit": "µg/l", "condition": each} for each in ("day", "night")]
    order = order_under(make_specification(manager, rows), customer, manager, analyst, rule="simple")
    sample = make_sample(order, by=analyst, requested=["lead"])
    (night,) = enter(sample, {"lead": "20"}, by=analyst, unit="µg/l", conditions=["night"])
    services.retest_result(night, by=analyst, reason="In doubt")
    enter(sample, {"lead": "1"}, by=analyst, unit="µg/l", conditions=["day"])
    assert sample.verdict == "incomplete"
    enter(sample, {"lead": "2"}, by=analyst, unit="µg/l", conditions=["night"])
    assert sample.verdict == "pass"


def test_a_negative_count_does_not_pass(order, analyst):
    sample = make_sample(order, by=analyst, requested=["e-coli"])
    enter(sample, {"e-coli": "-999"}, by=analyst, unit="CFU/100 ml", uncertainty="10%")
    assert verdicts(sample) == {"e-coli": "unreadable"}


@pytest.mark.parametrize("said_by", ["upload", "point"])
def test_an_imports_condition_is_not_dropped_for_a_registered_sample(said_by, order, agreement, manager, analyst):
    """Nitrite may reach 0.50 mg/l at the tap, and 0.10 at the works."""
    sample = make_sample(order, by=analyst, requested=["nitrite"], number="K1")
    make_point(order.client, manager, "Works", conditions=[WORKS])
    file = csv_file(f"K1,nitrite,0.30 ± 0.01,mg/l,{'Works' * (said_by == 'point')}", header=f"{HEADER},sampling point")
    details = {"conditions": [WORKS]} if said_by == "upload" else {}
    import_results(file, agreement, analyst, **details)
    assert WORKS in RowNotTaken.objects.get().reason and not sample.results.exists()
    services.revise_sample(sample, by=analyst, reason="Forgotten", conditions=[WORKS])
    import_results(file, agreement, analyst, **details)
    assert verdicts(sample) == {"nitrite": "fail"}


@pytest.mark.parametrize(("day", "taken"), [("2020-12-31", False), ("2021-01-01", True)])
def test_a_files_date_is_not_dropped_where_other_limits_held_then(day, taken, procedure, customer, manager, analyst):
    lead = {"parameter": "lead", "unit": "µg/l"}
    rows = [lead | {"upper": "5", "valid_to": "2020-12-31"}, lead | {"upper": "10", "valid_from": "2021-01-01"}]
    agreement = make_agreement(customer, make_specification(manager, rows), by=manager, rule="simple")
    order = register_order(customer, by=analyst, statement_requested=True)
    sample = make_sample(order, by=analyst, requested=["lead"], number="K1")
    import_results(csv_file(f"K1,lead,7,µg/l,{day}", header=f"{HEADER},date"), agreement, analyst)
    assert sample.results.exists() is taken


def test_not_detected_with_another_reporting_limit_is_no_repeat(agreement, analyst):
    files = [csv_file(f"S1,lead,ND,µg/l,{bound}", header=f"{HEADER},reporting limit") for bound in ("2", "2.0", "20")]
    counts = [import_results(file, agreement, analyst).job.result["counts"] for file in files]
    assert (counts[1].get("duplicates"), counts[2].get("refused")) == (1, 1)


@pytest.mark.parametrize("statement", [True, False])
def test_not_detected_is_printed_with_its_reporting_limit(statement, agreement, reviewed, analyst, reviewer):
    order = register_order(agreement.client, by=analyst, statement_requested=statement)
    entry = {"unit": "µg/l", "reporting_limit": "0.20", "origin": "client"}
    text = text_of(make_report([reviewed({"zinc": "ND"}, order=order, entry=entry)], by=reviewer))
    assert "<0.20" in text and "outside the measuring range" in text and "not detected" not in text


def test_too_numerous_to_count_is_not_printed_as_more_than_nothing(order, analyst):
    sample = make_sample(order, by=analyst, requested=["e-coli"])
    enter(sample, {"e-coli": "TNTC"}, by=analyst, unit="CFU/100 ml")
    assert (sample.verdict, on_paper(sample)["e-coli"]["value"]) == ("fail", "too numerous to count")


def test_nitrogen_that_could_not_be_converted_is_not_printed_as_nitrate(order, analyst):
    sample = make_sample(order, by=analyst, requested=["nitrate"])
    enter(sample, {"nitrate as N": "12"}, by=analyst, unit="mg/kg")
    row = on_paper(sample)["nitrate"]
    assert row["value"] == "—" and "as measured: 12 mg/kg, Nitrate as N" in row["details"]


@pytest.mark.parametrize("others", ["µg/l", ""])
def test_a_sum_is_not_printed_without_a_member_that_has_no_unit(others, order, analyst):
    sample = make_sample(order, by=analyst, requested=[TOTAL])
    for slug, text in MEMBERS.items():
        enter(sample, {slug: text}, by=analyst, unit="" if slug == "chloroform" else others, uncertainty="10%")
    assert (sample.verdict, on_paper(sample)[TOTAL]["value"]) == ("incomplete", "—")


@pytest.mark.parametrize("others", ["11", ""])
def test_a_lower_measurement_is_not_printed_for_the_highest_that_lacks_its_oxygen(
    others, procedure, customer, manager, analyst
):
    rows = [{"parameter": "lead", "upper": "200", "unit": "mg/Nm3", "reference_oxygen": "11"}]
    stack = make_specification(manager, rows, subject="waste-gas")
    order = order_under(stack, customer, manager, analyst, rule="uredba-5-2016")
    sample = make_sample(order, by=analyst, requested=["lead"], subject="waste-gas", sampled_on=dt.date(2025, 3, 4))
    for text, oxygen in (("100", others), ("400", ""), ("120", others)):
        enter(sample, {"lead": text}, by=analyst, unit="mg/Nm3", uncertainty="10%", oxygen=oxygen)
    content = on_paper(sample)
    assert content["lead"]["value"] == "—"
    assert [(each["measured"][:3], each["deciding"]) for each in content["measurements"]] == [
        ("100", ""),
        ("400", ""),
        ("120", ""),
    ]


@pytest.mark.parametrize(("own", "verdict"), [({"reporting_limit": "20"}, "incomplete"), ({}, "pass")])
def test_a_corrected_unit_keeps_a_reporting_limit_that_came_with_the_result(own, verdict, order, metals, analyst):
    """Lead may reach 10 µg/l, which `<20` does not show, while the method's own bound does."""
    sample = make_sample(order, by=analyst, requested=["lead"])
    (result,) = enter(sample, {"lead": "ND"}, by=analyst, unit="mg/l", **own)
    services.correct_result(result, by=analyst, reason="A slip of unit", unit="µg/l")
    sample.refresh_from_db()
    assert sample.verdict == verdict


@pytest.mark.parametrize(("atrazine", "verdict"), [("0.01", "pass"), ("0.3", "fail")])
def test_a_request_for_each_pesticide_is_met_by_those_tested(atrazine, verdict, order, analyst):
    sample = make_sample(order, by=analyst, requested=["lead", "pesticide-individual"])
    enter(sample, {"lead": "1"}, by=analyst, unit="µg/l", uncertainty="10%")
    assert (sample.verdict, load_samples([sample])[0].missing) == ("incomplete", ["pesticide-individual"])
    enter(sample, {"atrazine": atrazine}, by=analyst, unit="µg/l", uncertainty="10%")
    assert (sample.verdict, load_samples([sample])[0].missing) == (verdict, [])
