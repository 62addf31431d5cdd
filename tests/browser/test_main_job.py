"""The whole road: a rule is agreed, results are entered and judged, and an auditor follows it all back."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from conformity.clients.models import Client
from conformity.samples.models import Sample
from tests.fixtures.browser import press, sign_in

pytestmark = pytest.mark.browser


def register(page, answer):
    page.goto(reverse("samples:register", query={"client": Client.objects.get().pk}))
    page.get_by_label(answer).check()
    page.select_option("#id_subject", "drinking-water")
    page.fill("#id_description", "Tap water")
    page.check("[name=requested][value=lead]")
    press(page, "Register samples")
    sample = Sample.objects.latest("pk")
    page.goto(sample.get_absolute_url())
    return sample


def type_result(page, text):
    page.get_by_role("link", name="Enter results").click()
    page.locator("[data-column=text]").first.fill(text)
    with page.expect_navigation():
        page.keyboard.press("Control+s")


@pytest.mark.slow
def test_from_the_agreement_to_the_auditor(page, procedure, drinking_water, metals, manager, analyst, auditor):
    sign_in(page, "manager")
    page.goto(reverse("admin:clients_client_add"))
    page.fill("#id_name", "Example Waterworks")
    page.fill("#id_code", "EXAMPLE")
    press(page, "Save and draft an agreement")
    page.select_option("#id_line0-specification", str(drinking_water.pk))
    page.get_by_role("status").get_by_text("the laboratory's default").wait_for()
    page.select_option("#id_line0-rule", str(procedure.offers.get(rule__text="non-binary").rule_id))
    press(page, "Save and review")
    press(page, "Send to the client")
    agreement_page = page.url

    sign_in(page, "analyst")
    sample = register(page, "Yes, judge the results")
    expect(page.locator(".notice.warning")).to_contain_text("quality manager")
    expect(page.get_by_role("link", name="Enter results")).to_have_count(0)
    register(page, "No, results only")
    type_result(page, "30")
    expect(page.locator("table.results")).to_contain_text("30")
    expect(page.locator(".verdict")).to_have_count(0)

    sign_in(page, "manager")
    page.goto(agreement_page)
    page.fill("#id_name", "Ana Example")
    page.fill("#id_comment", "The signed original is in binder 4.")
    press(page, "Record the answer")
    press(page, "Put in force")

    sign_in(page, "analyst")
    page.goto(sample.get_absolute_url())
    type_result(page, "9,2")
    # U is 1.38 at k = 2, so the true value is above 10 with a probability of 1 − Φ(0.8 / 0.69) = 12 %.
    expect(page.locator("table.results .verdict.conditional-pass")).to_be_visible()
    expect(page.locator("table.results svg")).to_be_visible()
    expect(page.locator("table.results")).to_contain_text("12 %")
    expect(page.locator(".statement")).to_contain_text("conditionally conforms")

    sign_in(page, "auditor")
    page.goto(sample.get_absolute_url())
    expect(page.locator("#steps button")).to_have_count(0)
    page.get_by_role("link", name="Audit this sample").click()
    expect(page.locator(".answer .word")).to_have_text(["Yes", "Yes", "No"])
    for text in ("9,2 µg/l", "≤ 10 µg/l", "≤ 8.6956"):
        expect(page.locator("#results")).to_contain_text(text)
    expect(page.locator("#terms")).to_contain_text("Accepted by Ana Example")
    expect(page.locator("#timeline li", has_text="Agreement put in force")).to_contain_text("Test Manager")
    expect(page.locator("#timeline li", has_text="Results entered")).to_contain_text("Test Analyst")
    assert page.goto(reverse("samples:grid", args=[sample.pk])).status == 403
