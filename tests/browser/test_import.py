import pytest
from django.urls import reverse
from playwright.sync_api import expect

from conformity.jobs.runner import run_due
from conformity.samples.models import Sample
from tests.fixtures.browser import sign_in
from tests.fixtures.imports import on_record

pytestmark = pytest.mark.browser

EXPORT = """Wyniki badań wody, marzec;;;;
Próbka;Parametr;Wynik;Jednostka;Data pobrania
Łąka-1;Ołów;9,2;µg/l;03.03.2026
Łąka-1;Kadm;< 0,5;µg/l;03.03.2026
Łąka-2;Nikiel całk.;31,5;µg/l;17.03.2026
Łąka-2;Arsen;1,O;µg/l;17.03.2026
"""


def test_an_analyst_imports_a_windows_1250_file_with_semicolons(page, agreement, metals, tmp_path):
    path = tmp_path / "marzec.csv"
    path.write_bytes(EXPORT.replace("\n", "\r\n").encode("windows-1250"))
    sign_in(page, "analyst")
    page.goto(reverse("imports:list"))
    page.get_by_role("link", name="Import a file").click()
    page.get_by_label("File of results").set_input_files(path)
    page.get_by_role("button", name="Show the preview").click()

    expect(page.locator("#not-taken")).to_contain_text("1,O")
    page.get_by_label("Nikiel całk.").select_option("nickel")
    page.get_by_role("button", name="Read the file again").first.click()
    page.get_by_role("button", name="Record 3 results").click()

    expect(page.get_by_role("progressbar")).to_be_visible()
    run_due()
    expect(page.locator(".figure", has_text="Results recorded")).to_contain_text("3", timeout=20_000)
    assert on_record() == [("Łąka-1", "cadmium", "<0.5"), ("Łąka-1", "lead", "9.2"), ("Łąka-2", "nickel", "31.5")]
    # The limits are 10 µg/l for lead and 20 µg/l for nickel, and the method's U is 15 %.
    assert dict(Sample.objects.values_list("number", "verdict")) == {"Łąka-1": "conditional-pass", "Łąka-2": "fail"}
