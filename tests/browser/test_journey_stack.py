"""From an empty installation, in Serbian, to a heating plant's report in Cyrillic under Uredba 5/2016."""

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from conformity.accounts.models import Laboratory
from tests.browser.newcomer import Newcomer
from tests.fixtures.browser import sign_in
from tests.fixtures.people import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.sqlite_only]
LABORATORY = {
    "name": "Laboratorija Primer",
    "address": "Izmišljena 1, Primergrad",
    "accreditation_number": "00-000",
    "procedure_url": "https://laboratorija.example/procedura",
    "time_zone": "Europe/Belgrade",
}


def add_a_colleague(user):
    user.press("Add your colleagues")
    user.fill(name="Marko Primerić", username="marko", is_signatory=True)
    for role in ("analyst", "reviewer"):
        user.page.check(f"[value={role}]")
    user.look("user")
    user.press("Save")
    user.press("Make a password link")
    user.look("password-link")
    return user.page.inner_text("#password-link")


def enter_the_method(user):
    user.press("Put a method in force")
    user.fill(code="M-NOX", title="Oksidi azota, hemiluminiscencija", standard="EX 200:2020")
    user.pick("parameters-0-parameter", "NOx")
    user.fill(
        parameters__0__unit="mg/Nm3", parameters__0__uncertainty="10%", parameters__0__accredited_from="2020-01-01"
    )
    user.look("method")
    user.press("Save")
    user.press("Put in force")
    user.tick("Marko Primerić")
    user.look("method-in-force")
    user.press("Put in force")


def enter_the_permit(user):
    user.press("Emission permit")
    user.fill(code="KOTAO-1", title="Дозвола за котао 1", legal_reference="Решење 000-00/2020")
    user.fill(reference_conditions="суви гас, 273,15 K, 101,3 kPa")
    user.look("permit")
    user.press("Make a client's permit")
    user.pick("parameter", "NOx")
    user.fill(upper="200", unit="mg/Nm3", reference_oxygen="3")
    user.look("limit")
    user.press("Save")
    user.look("specification")
    user.press("Confirm and put in force")
    user.fill(checked_against="Решење 000-00/2020", confirmed=True)
    user.look("confirmation")
    user.press("Confirm and put in force")


def agree(user):
    user.press("Agree the decision rule with the client")
    expect(user.page.locator(".agreement-line [role=status]")).to_contain_text("Uredba 5/2016")
    user.look("agreement-draft")
    user.press("Save and review")
    expect(user.page.locator("#review .notice.ok")).to_be_visible()
    # With U = 10 % of the result, y − U reaches 200 at y = 200 / 0.9.
    expect(user.page.locator(".agreement table")).to_contain_text("≤ 222")
    user.look("agreement-review")
    user.press("Send to the client")
    user.fill(name="Јелена Примерац", comment="Original je u registratoru 4.")
    user.look("agreement-sent")
    user.press("Record the answer")
    user.press("Put in force")


def measure(user):
    page = user.page
    user.press("Register a sample")
    page.check("[name=statement_requested][value=yes]")
    user.tick("Димњак котла 1")
    page.check("[name=requested][value=nitrogen-oxides]")
    user.look("register")
    user.press("Register samples")
    user.press("Enter its results")
    now = timezone.now().astimezone(Laboratory.get().zone)
    for row, (result, oxygen) in enumerate([("180", "3"), ("190", "5"), ("205", "3")]):
        for column, text in {"text": result, "oxygen": oxygen, "measured_at": f"{now:%Y-%m-%dT%H:%M}"}.items():
            page.locator(f"[data-column={column}]").nth(row).fill(text)
    expect(page.locator("#summary .verdict.pass")).to_be_visible()
    user.look("results")
    user.press("Save the results")
    user.look("sample")
    user.press("Submit for review")


def test_from_an_empty_installation_to_a_stack_report_in_cyrillic(page):
    user = Newcomer(page, "stack", "sr-latn")
    user.set_up(LABORATORY, name="Milica Primerić", username="milica")
    user.look("checklist")
    password_link = add_a_colleague(user)
    user.press("Approve the decision-rule procedure")
    user.look("procedure")
    user.press("Sign as prepared")
    user.press("Sign as prepared")
    expect(page.get_by_role("button", name=user.words("Sign as reviewed"))).to_have_count(0)
    enter_the_method(user)
    user.press("Add a client")
    user.fill(name="Топлана Примерград", code="TOPLANA", address="Непостојећа 2, Примерград", language="sr-cyrl")
    user.fill(points__0__name="Димњак котла 1", points__0__subject="waste-gas")
    user.look("client")
    user.press("Save")
    user.press("Put a specification in force")
    user.look("specifications")
    enter_the_permit(user)

    page.goto(password_link)
    user.fill(new_password=PASSWORD, repeated_password=PASSWORD)
    user.press("Save the password")
    sign_in(page, "marko")
    user.press("Review the procedure")
    user.press("Sign as reviewed")
    user.press("Sign as reviewed")

    sign_in(page, "milica")
    user.press("Approve the decision-rule procedure")
    user.press("Approve")
    user.press("Approve")
    agree(user)

    sign_in(page, "marko")
    measure(user)

    sign_in(page, "milica")
    user.press("Submit the results and have them reviewed")
    user.press("Accept the results")
    user.press("Issue the report")
    report = user.issue_report()
    # 190 at 5 % O₂ is 190 × 18 / 16 = 213.75 at 3 %, the highest of the three. Less its U of 21.375, it is below 200.
    for text in ("Извештај о испитивању", "Топлана Примерград", "214", "± 21", "5/2016", "је усаглашен"):
        assert text in report
    assert [text for text in ("није усаглашен", "Одступање") if text in report] == []
