import pytest

from tests.fixtures.browser import sign_in
from tests.fixtures.people import PASSWORD

pytestmark = pytest.mark.browser


def test_a_token_is_made_and_revoked_from_the_account(page, analyst):
    sign_in(page, "analyst")
    page.goto("/account/")
    page.get_by_role("link", name="API tokens").click()
    page.fill("[name=name]", "LIMS")
    page.fill("[name=password]", PASSWORD)
    page.get_by_role("button", name="Make the token").click()
    headers = {"Authorization": f"Bearer {page.inner_text('.secret')}"}
    assert page.request.get("/api/v1/rules/", headers=headers).status == 200
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Revoke").click()
    page.get_by_text("API token revoked").wait_for()
    assert page.request.get("/api/v1/rules/", headers=headers).status == 401


def test_the_reference_makes_a_call_and_loads_nothing_from_elsewhere(page, live_server, analyst):
    addresses = []
    sign_in(page, "analyst")
    page.on("request", lambda request: addresses.append(request.url))
    page.goto("/api-docs/")
    page.click("[data-path='/api/v1/evaluate/']")
    page.get_by_role("button", name="Try it out").click()
    page.fill("textarea", '{"results": [{"parameter": "lead", "result": "11", "upper": "10"}]}')
    page.get_by_role("button", name="Execute").click()
    assert '"verdict": "fail"' in page.inner_text(".live-responses-table")
    assert [each for each in addresses if not each.startswith((live_server.url, "data:"))] == []
