import pytest
from django.urls import reverse
from playwright.sync_api import expect

from conformity.contracts.services import register_order
from conformity.samples.models import Result
from tests.fixtures.browser import sign_in
from tests.fixtures.catalog import make_method
from tests.fixtures.samples import make_sample

pytestmark = pytest.mark.browser

TYPED = {
    "lead": "9,2", "cadmium": "< 0,5", "arsenic": "1.2E-3", "nickel": "9,2 ± 1,4", "antimony": "ND",
    "benzene": "0.1", "bromate": "1", "chromium": "2", "cyanide": "3", "mercury": "1,6",
    "selenium": "4", "uranium": "5", "aluminium": "60", "iron": "70", "manganese": "8",
    "copper": "90", "boron": "100", "fluoride": "110", "chlorate": "12", "chlorite": "13",
}  # fmt: skip
PASTE = """([cell, text]) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
  document.querySelector(cell).dispatchEvent(event);
}"""


def test_twenty_results_are_entered_by_keyboard_alone(page, agreement, manager, analyst):
    rows = [{"parameter": slug, "unit": "µg/l", "reporting_limit": "0.5", "uncertainty": "15%"} for slug in TYPED]
    make_method(manager, rows, analysts=[analyst])
    order = register_order(agreement.client, by=analyst, statement_requested=True)
    sample = make_sample(order, by=analyst, requested=list(TYPED))
    sign_in(page, "analyst")
    page.goto(reverse("samples:grid", args=[sample.pk]))
    for place, text in enumerate(TYPED.values()):
        page.keyboard.type(text)
        page.keyboard.press("Enter")
        if place == 0:
            expect(page.locator("[data-row] svg + .verdict.conditional-pass")).to_be_visible()
    expect(page.locator("[data-row] .verdict")).to_have_count(20)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    expect(page.locator("h1 .verdict.fail")).to_be_visible()
    assert {each.parameter.slug: each.text for each in Result.objects.all()} == TYPED
    page.goto(reverse("samples:grid", args=[sample.pk]))
    expect(page.locator("#restored")).to_be_hidden()


def test_a_column_pasted_from_a_spreadsheet_survives_an_expired_sign_in(page, order, metals, analyst):
    for _ in range(4):
        make_sample(order, by=analyst)
    grid = reverse("samples:parameter-grid") + "?parameter=lead"
    sign_in(page, "analyst")
    page.goto(grid)
    page.evaluate(PASTE, ["[data-column=text]", "1\r\n2\r\n3\r\n4\r\n5\r\n"])
    expect(page.locator("#overflow")).to_be_visible()
    page.evaluate(PASTE, ["[data-column=text]", "1,5\r\n\r\n<0,5\r\n30\r\n"])
    expect(page.locator("[data-row] .verdict")).to_have_count(3)
    page.context.clear_cookies(name="sessionid")
    with page.expect_navigation():
        page.keyboard.press("Control+s")
    sign_in(page, "analyst")
    page.goto(grid)
    expect(page.locator("#restored")).to_be_visible()
    with page.expect_navigation():
        page.keyboard.press("Control+s")
    assert [each.value for each in Result.objects.order_by("sample")] == ["1.5", "<0.5", "30"]
