import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.fixtures.browser import sign_in

pytestmark = pytest.mark.browser


def test_the_verdict_and_risk_follow_the_keyboard(page, manager):
    sign_in(page, "manager")
    page.goto(reverse("insights:explorer"))
    outcome = page.locator("#outcome")
    expect(outcome.locator(".verdict.conditional-pass")).to_be_visible()

    page.fill("[name=result]", "11,4")
    page.select_option("[name=rule]", "simple")
    expect(outcome.locator(".verdict.fail")).to_be_visible()
    expect(outcome).to_contain_text("within the limit is 2.3 %")

    page.fill("[name=upper]", "ten")
    expect(outcome).to_contain_text("Upper limit, TU:")
    page.reload()
    expect(page.locator("[name=result]")).to_have_value("11,4")
