import re
from base64 import b32decode

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from conformity.accounts import set_up
from conformity.accounts.models import Laboratory
from tests.fixtures.access import NEW_PASSWORD, code_for
from tests.fixtures.browser import press, sign_in
from tests.fixtures.people import PASSWORD

pytestmark = pytest.mark.browser


def choose_password(page):
    for name, text in NEW_PASSWORD.items():
        page.fill(f"[name={name}]", text)


def test_from_the_first_link_to_a_colleague_who_signs_in_with_a_code(page):
    page.goto(set_up.link_path())
    page.fill("[name=laboratory-name]", "Example Laboratory")
    page.fill("[name=laboratory-address]", "1 Example Street")
    page.get_by_label("Full name").fill("Ana Primer")
    page.fill("[name=username]", "ana")
    choose_password(page)
    press(page, "Set up and sign in")

    page.get_by_role("link", name="Laboratory", exact=True).click()
    page.check("[name=requires_totp]")
    press(page, "Save")
    page.get_by_role("link", name="Users", exact=True).click()
    page.get_by_role("link", name="Add", exact=True).click()
    page.get_by_label("Full name").fill("Marko Primer")
    page.fill("[name=username]", "marko")
    page.check("[value=analyst]")
    press(page, "Save")
    press(page, "Make a password link")
    link = page.inner_text("#password-link")
    press(page, "Sign out")

    page.goto(link)
    choose_password(page)
    press(page, "Save the password")
    sign_in(page, "marko", NEW_PASSWORD["new_password"])
    page.fill("[name=code]", code_for(b32decode(page.inner_text("code").replace(" ", "")).hex()))
    press(page, "Sign in")
    expect(page.locator(".topbar")).to_contain_text("Marko Primer")


def test_a_form_outlives_the_session_it_was_typed_in(page, administrator):
    page.clock.install()
    sign_in(page, "administrator")
    page.goto("/admin/accounts/laboratory/")
    page.fill("[name=phone]", "011 000 000")
    Session.objects.all().delete()
    page.clock.fast_forward("02:00:00")
    page.click("[name=_save]")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Sign in in a new tab").click()
    opened.value.fill("[name=username]", "administrator")
    opened.value.fill("[name=password]", PASSWORD)
    press(opened.value, "Sign in")
    press(page, "Save")
    assert Laboratory.get().phone == "011 000 000"


def test_htmx_runs_under_the_policy_and_tells_of_an_ended_session(page, analyst):
    sign_in(page, "analyst")
    page.goto("/account/")
    page.evaluate("htmx.ajax('POST', '/account/password/', {target: '.with-aside', select: 'main form'})")
    expect(page.locator("main")).to_contain_text("This field is required")
    page.fill("[name=new_password]", "typed")
    Session.objects.all().delete()
    page.evaluate("htmx.ajax('POST', '/account/password/', '.with-aside')")
    expect(page.locator("#failure")).to_contain_text(re.compile("You are signed out"))
    expect(page.locator("[name=new_password]")).to_have_value("typed")


def test_the_frame_and_the_admin_are_accessible_and_fit_a_tablet(page, administrator):
    page.set_viewport_size({"width": 768, "height": 1024})
    sign_in(page, "administrator")
    for address in ["/sign-in/", "/account/", "/admin/accounts/user/", "/admin/accounts/user/add/"]:
        page.goto(address)
        found = Axe().run(page, options={"preload": False, "runOnly": ["wcag2a", "wcag2aa", "wcag21aa"]})
        assert found.violations_count == 0, found.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") <= 768
    page.get_by_role("button", name="Menu").click()
    expect(page.get_by_role("link", name="Numbering")).to_be_visible()
