"""A laboratory of one person applies the probability rule to counts with a log10 uncertainty and to a presence test."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.newcomer import Newcomer

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.sqlite_only]
LABORATORY = {
    "name": "Example Microbiology",
    "address": "1 Example Street, Exampleton",
    "procedure_url": "https://laboratory.example/procedure",
    "works_alone": True,
}


def prepare_the_laboratory(user):
    user.set_up(LABORATORY, name="Ann Example", username="ann")
    user.press("Approve the decision-rule procedure")
    user.press("Sign and approve")
    user.look("signing")
    user.press("Sign and approve")

    user.press("Put a method in force")
    user.fill(code="MB-1", title="Plate count and detection")
    user.pick("parameters-0-parameter", "Aerobic")
    user.fill(parameters__0__unit="CFU/g", parameters__0__uncertainty="0.3 log10")
    user.page.locator(".add-row a").click()
    user.pick("parameters-1-parameter", "Salmonella")
    user.fill(parameters__1__unit="/25 g")
    user.look("method")
    user.press("Save")
    user.press("Put in force")
    user.press("Put in force")


def agree(user):
    user.press("Add a client")
    user.fill(name="Example Dairy", code="DAIRY", address="2 Example Street, Exampleton")
    user.press("Save and draft an agreement")
    user.look("agreement-without-limits")
    user.press("Another permit or a product specification")
    user.fill(code="CHEESE", title="Fresh cheese", subject="food")
    user.look("new-specification")
    user.press("Save")
    user.press("Add a limit")
    user.pick("parameter", "Aerobic")
    user.fill(upper="100000", unit="CFU/g")
    user.press("Save and add another limit")
    user.pick("parameter", "Salmonella")
    user.fill(text="absent", unit="/25 g")
    user.press("Save")
    user.press("Confirm and put in force")
    user.fill(checked_against="The dairy's product sheet", confirmed=True)
    user.press("Confirm and put in force")
    user.look("specification")

    user.press("Agree the decision rule with the client")
    user.fill(line0__rule="Probability of conformity, Pc ≥ 95\N{NO-BREAK SPACE}%")
    expect(user.page.locator(".agreement-line [role=status]")).to_contain_text("proposed by the laboratory")
    user.fill(line0__risk="both")
    user.press("Save and review")
    # u = 0.15, so Pc is 95 % at 10^(5 − 1.645 × 0.15) = 56 659.
    expect(user.page.locator(".agreement table")).to_contain_text(re.compile(r"≤\s5[67]\d00 CFU/g"))
    user.look("agreement")
    user.press("Send to the client")
    user.fill(name="Bob Example", comment="The signed original is in binder 1.")
    user.press("Record the answer")
    user.press("Put in force")


def test_one_person_goes_from_an_empty_installation_to_a_report_on_counts_and_presence(page):
    user = Newcomer(page, "microbiology", "en")
    prepare_the_laboratory(user)
    agree(user)

    user.press("Register a sample")
    user.tick("Yes, judge the results")
    user.fill(subject="food", description="Fresh cheese, batch 7")
    user.tick("Aerobic colony count")
    user.tick("Salmonella")
    user.press("Register samples")
    user.press("Enter its results")
    count, presence = (page.locator("tr", has_text=name) for name in ("Aerobic colony count", "Salmonella"))
    # Pc = Φ((5 − log10 y) / 0.15): Φ(2.653) = 99.6 % for 40 000, but only Φ(1.033) = 85 % for 70 000.
    for row, text, verdict in [
        (count, "40000", "pass"),
        (presence, "present", "fail"),
        (count, "70000", "fail"),
        (presence, "absent", "pass"),
    ]:
        row.locator("[data-column=text]").fill(text)
        page.keyboard.press("Enter")
        expect(row.locator(f".verdict.{verdict}")).to_be_visible()
    user.look("results")
    user.press("Save the results")
    expect(page.locator("table.results")).to_contain_text("85 %")
    user.look("sample")
    user.press("Submit for review")
    user.press("Accept the results")
    user.press("Issue the report")

    report = user.issue_report()
    for text in ("70000", "± 0.30 log10", "absent", "does not conform", "Pc ≥ 95 %", "85 %"):
        assert text in report
