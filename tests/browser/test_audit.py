import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.fixtures.browser import sign_in

pytestmark = pytest.mark.browser


def test_two_clicks_lead_from_a_reports_number_to_the_clients_acceptance(page, report, auditor):
    sign_in(page, "auditor")
    page.goto(reverse("audits:desk"))
    page.get_by_label("Number of a report or sample").fill(report.number)

    page.get_by_role("button", name="Open the statement").click()
    expect(page.locator(".answer .word")).to_have_text(["Yes", "Yes", "No"])
    page.get_by_role("link", name="The client's acceptance").click()

    expect(page.get_by_role("heading", name="Accepted by Ana Example")).to_be_visible()
    expect(page.get_by_role("link", name="signed.pdf")).to_be_visible()
    expect(page.get_by_role("row", name="Cadmium ≤ 5.0 µg/l")).to_be_visible()
