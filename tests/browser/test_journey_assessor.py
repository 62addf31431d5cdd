"""An assessor audits a stack, an amended water and a microbiology report, and leaves with an evidence pack."""

import zipfile

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from conformity.catalog import services as catalog
from conformity.catalog.models import Specification
from conformity.contracts.services import register_order
from conformity.jobs.runner import run_due
from conformity.reports import services as reports
from conformity.samples.models import Result
from conformity.trail import clock
from labcompliance.cli import main
from tests.fixtures.browser import inspect, press, sign_in
from tests.fixtures.catalog import make_method, make_specification
from tests.fixtures.contracts import make_agreement, make_client
from tests.fixtures.imports import csv_file, import_results
from tests.fixtures.reports import make_report
from tests.fixtures.samples import enter, have_reviewed, make_sample

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.sqlite_only]


@pytest.fixture
def stack_report(procedure, manager, analyst, reviewer):
    plant = make_client(manager, "PLANT", name="Топлана Пример", address="Измишљена 1", language="sr-cyrl")
    decree = Specification.objects.get(code="uredba-5-2016")
    permit = catalog.copy_specification(decree, by=manager, code="PERMIT", title="Дозвола", client=plant)
    permit.reference_conditions = "273,15 K; суви гас"
    limit = {"parameter": "NOx", "upper": "200", "unit": "mg/Nm3", "reference_oxygen": "3"}
    catalog.save_specification(permit, [limit], by=manager)
    catalog.put_specification_in_force(permit, by=manager)
    make_agreement(plant, permit, by=manager)
    make_method(manager, [{"parameter": "NOx", "unit": "mg/Nm3", "uncertainty": "8%"}], code="GAS", analysts=[analyst])
    order = register_order(plant, by=analyst, statement_requested=True)
    sample = make_sample(order, by=analyst, subject=permit.subject, requested=["NOx"], description="Котао 1")
    enter(sample, {"NOx": ["160", "175", "170"]}, by=analyst, oxygen="6", measured_at=clock.now())
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    return make_report([sample], by=reviewer)


@pytest.fixture
def water_report(agreement, metals, analyst, reviewer, correct_lead):
    import_results(csv_file("W-1,lead,29,µg/l", "W-1,cadmium,<0.5,µg/l"), agreement, analyst)
    sample = Result.objects.filter(source__isnull=False)[0].sample
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    first = make_report([sample], by=reviewer)
    correct_lead(sample, "9.2")
    return reports.authorise_and_issue(reports.Draft.amending(first, "Lead was copied wrongly."), by=reviewer)


@pytest.fixture
def food_report(procedure, manager, analyst, reviewer):
    dairy = make_client(manager, "DAIRY", name="Example Dairy", address="2 Example Street")
    count, presence = {"parameter": "Enterobacteriaceae", "unit": "CFU/g"}, {"parameter": "Salmonella", "unit": "/25 g"}
    limits = [count | {"upper": "100"}, presence | {"upper": "absent"}]
    make_agreement(dairy, make_specification(manager, limits, subject="food"), by=manager, rule="probability")
    make_method(manager, [count | {"uncertainty": "0.3 log10"}, presence], code="PLATES", analysts=[analyst])
    order, values = register_order(dairy, by=analyst, statement_requested=True), {"Enterobacteriaceae": "70"}
    values["Salmonella"] = "absent"
    sample = make_sample(order, by=analyst, subject="food", requested=list(values), description="Curd cheese")
    enter(sample, values, by=analyst)
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    return make_report([sample], by=reviewer)


def audit(page, report, answers, *figures):
    page.goto(reverse("audits:desk"))
    page.get_by_label("Number of a report or sample").fill(report.number)
    press(page, "Open the statement")
    expect(page.locator(".answer .word")).to_have_text(answers)
    for figure in figures:
        expect(page.locator("#results")).to_contain_text(figure)


def test_three_reports_are_audited_and_their_evidence_taken_away(
    page, stack_report, water_report, food_report, auditor, tmp_path, capsys
):
    sign_in(page, "auditor")
    page.get_by_role("navigation").get_by_role("link", name="Auditor's desk").click()
    inspect(page, "assessor-01-desk")

    # 175 × (21 − 3) / (21 − 6) = 210, and 8 % of that is 16.8.
    audit(page, stack_report, ["Yes", "Yes", "No"], "y − w = 210 − 16.8 = 193.2 < TU = 200")
    expect(page.locator("#statement")).to_contain_text("Em − μ = 210 − 17 = 193 mg/Nm3 ≤ GVE = 200 mg/Nm3")
    inspect(page, "assessor-02-stack")
    page.get_by_role("link", name="The client's acceptance").click()
    expect(page.get_by_role("heading", name="Accepted by Ana Example")).to_be_visible()
    inspect(page, "assessor-03-acceptance")

    # Pc = Φ(log10(100 / 70) / 0.15) = Φ(1.0327) = 0.849, short of 0.95.
    audit(page, food_report, ["Yes", "Yes", "No"], "Φ(1.0327) ≈ 0.849", "absent /25 g")
    expect(page.locator("#results .verdict")).to_have_text(["Does not conform", "Conforms"])
    inspect(page, "assessor-04-food")
    press(page, "I reviewed this record")

    audit(page, water_report.amends, ["Yes", "Yes", "Yes, on record"], "y − w = 29 − 4.35 = 24.65 > TU = 10")
    audit(page, water_report, ["Yes", "Yes", "No"], "y + w = 9.2 + 1.38 = 10.58 > TU = 10")
    expect(page.locator("#exceptions")).to_contain_text("A correction turned a fail into a pass")
    expect(page.get_by_role("row", name="W-1, Lead 29.0 ± 4.4 µg/l")).to_contain_text("9.2 ± 1.4 µg/l")
    inspect(page, "assessor-05-water")
    page.get_by_role("link", name="from a file, row 2").first.click()
    expect(page.locator("table")).to_contain_text("29")
    inspect(page, "assessor-06-source")
    page.go_back()
    page.get_by_role("link", name="Record a finding").click()
    page.select_option("#id_grade", "observation")
    page.fill("#id_text", "The correction does not cite the instrument's printout.")
    inspect(page, "assessor-07-finding")
    press(page, "Put on record")

    audit(page, water_report, ["Yes", "Yes", "No"])
    page.get_by_role("link", name="Evidence pack").click()
    numbers = page.get_by_label("Numbers of samples or reports")
    numbers.fill("\n".join([numbers.input_value(), stack_report.number, food_report.number]))
    press(page, "Make the pack")
    run_due()
    with page.expect_download() as download:
        page.get_by_role("link", name=".zip").click()
    inspect(page, "assessor-08-packs")
    download.value.save_as(tmp_path / "pack.zip")
    assert main(["verify", str(tmp_path / "pack.zip")]) == 0
    assert "The check passed" in capsys.readouterr().out

    with zipfile.ZipFile(tmp_path / "pack.zip") as pack:
        pack.extractall(tmp_path / "pack")
    page.goto((tmp_path / "pack" / "index.html").as_uri())
    verdicts = page.locator("table").first.locator(".verdict")
    expect(verdicts).to_have_text(["Conforms", "Conditionally conforms", "Does not conform"])
    assert len(list((tmp_path / "pack").glob("files/*R-*.pdf"))) == 4
    inspect(page, "assessor-09-pack")
