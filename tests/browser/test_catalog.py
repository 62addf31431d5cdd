import pytest

from conformity.catalog.models import DecisionRule, Panel
from tests.catalog.pages import url
from tests.fixtures.browser import sign_in

pytestmark = pytest.mark.browser


def test_the_manager_builds_a_rule_and_a_panel(page, library, manager):
    sign_in(page, "manager")
    page.goto(url("decisionrule_add"))
    assert not page.is_visible("[name=width]")
    page.select_option("[name=kind]", "probability")
    page.fill("[name=alpha]", "0.1")
    page.select_option("[name=kind]", "guarded-acceptance")
    page.fill("[name=width]", "0,5")
    with page.expect_navigation():
        page.click("[name=_save]")
    assert DecisionRule.objects.last().text == "guarded-acceptance:r=0.5"

    page.goto(url("panel_add"))
    page.fill("[name=name]", "Metals")
    for symbol, name in (("Pb", "Lead"), ("Cd", "Cadmium")):
        page.locator(".select2-search__field").press_sequentially(symbol)
        page.wait_for_selector(f".select2-results__option--highlighted:text-is('{name}')")
        page.keyboard.press("Enter")
    with page.expect_navigation():
        page.click("[name=_save]")
    assert [each.slug for each in Panel.objects.get().parameters.all()] == ["cadmium", "lead"]
