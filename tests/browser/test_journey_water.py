"""In Polish: a water laboratory agrees the non-binary rule, imports a month from Excel, reports it and amends it."""

import datetime as dt

import pytest
import xlsxwriter
from django.urls import reverse
from playwright.sync_api import expect

from conformity.accounts.models import User
from conformity.jobs.runner import run_due
from tests.fixtures.browser import inspect, press, sign_in
from tests.fixtures.people import PASSWORD
from tests.fixtures.reports import text_of

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.sqlite_only]

# U is 15 %, and the limits are 10, 5.0 and 20 µg/l. Lead conforms up to 10 / 1.15 = 8.696 and fails above
# 10 / 0.85 = 11.76; nickel fails above 20 / 0.85 = 23.53.
MONTH = [
    ("W-01", 3, "Stacja uzdatniania", 1.2, "<0,5", 4.1, "Zgodny"),
    ("W-02", 10, "Szkoła w Łące", 9.2, 0.8, 5.5, "Warunkowo zgodny"),
    ("W-03", 17, "Studnia Źródlana", 11.0, "<0,5", 6.0, "Warunkowo niezgodny"),
    ("W-04", 24, "Szkoła w Łące", 2.4, 0.6, 31.0, "Niezgodny"),
]


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=True).first.click()


def workbook(path):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd.mm.yyyy"}) as book:
        sheet = book.add_worksheet("Marzec")
        sheet.write(0, 0, "Wyniki badań wody, marzec")
        sheet.write_row(2, 0, ["Nr próbki", "Data pobrania", "Punkt poboru", "Ołów [µg/l]", "Kadm [µg/l]", "Ni [µg/l]"])
        for row, (number, day, *cells, _verdict) in enumerate(MONTH, 3):
            sheet.write_row(row, 0, [number, dt.date(2025, 3, day), *cells])
    return path


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("link", name="Pobierz PDF").click()
    return text_of(download.value.path().read_bytes())


def agree(page, specification, procedure):
    sign_in(page, "manager")
    page.goto(reverse("admin:clients_client_add"))
    page.fill("#id_name", "Wodociągi Przykładowo")
    page.fill("#id_code", "WODA")
    page.fill("#id_address", "ul. Zmyślona 1, Łódź")
    page.select_option("#id_language", "pl")
    press(page, "Zapisz i przygotuj uzgodnienie")
    page.select_option("#id_line0-specification", str(specification.pk))
    page.get_by_role("status").get_by_text("domyślna").wait_for()
    page.select_option("#id_line0-rule", str(procedure.offers.get(rule__text="non-binary").rule_id))
    press(page, "Zapisz i przejrzyj")
    press(page, "Wyślij klientowi")
    page.fill("#id_name", "Łucja Zmyślona")
    page.fill("#id_comment", "Podpisany oryginał jest w segregatorze 4.")
    press(page, "Zapisz odpowiedź")
    press(page, "Wprowadź w życie")


def import_the_month(page, path):
    sign_in(page, "analyst")
    follow(page, "Importy")
    follow(page, "Importuj plik")
    page.get_by_label("Plik z wynikami").set_input_files(path)
    inspect(page, "water-01-upload")
    press(page, "Pokaż podgląd")
    inspect(page, "water-02-preview")
    press(page, "Zapisz 12 wyników")
    run_due()
    page.get_by_role("link", name="Przejdź do próbek").wait_for()
    inspect(page, "water-03-imported")
    follow(page, "Przejdź do próbek")
    expect(page.locator("table.samples .verdict")).to_have_text([row[-1] for row in MONTH])
    inspect(page, "water-04-order")
    page.get_by_label("Zaznacz wszystko").check()
    press(page, "Zmień dane")
    page.fill("#id_description", "Woda wodociągowa, 1 l")
    page.fill("#id_reason", "Według protokołów pobrania")
    inspect(page, "water-05-details")
    press(page, "Zapisz")
    page.get_by_label("Zaznacz wszystko").check()
    press(page, "Przekaż do sprawdzenia")


def open_review(page):
    sign_in(page, "reviewer")
    follow(page, "Próbki")
    follow(page, "Sprawdź wyniki")


def sign(page):
    page.get_by_label("Twoje hasło").fill(PASSWORD)
    press(page, "Autoryzuj i wydaj")


def test_a_month_of_results_is_imported_reported_and_amended(page, procedure, drinking_water, metals, tmp_path):
    for user in User.objects.all():
        user.language = "pl"
        user.save()
    agree(page, drinking_water, procedure)
    import_the_month(page, workbook(tmp_path / "marzec.xlsx"))

    open_review(page)
    inspect(page, "water-06-review")
    press(page, "Zaakceptuj wyniki")
    follow(page, "Gotowe do sprawozdania")
    inspect(page, "water-07-ready")
    follow(page, "Podgląd sprawozdania")
    inspect(page, "water-08-draft")
    sign(page)
    first, printed = page.locator("h1").inner_text().split()[1], downloaded(page)
    for text in ("Łódź", "Woda wodociągowa, 1 l", "9,2 ± 1,4 2 µg/l ≤ 10 ≤ 8,69", "31,0 ± 4,7", "Kadm, U = 0,075 µg/l"):
        assert text in printed

    sign_in(page, "analyst")
    follow(page, "Próbki")
    inspect(page, "water-09-samples")
    follow(page, "W-04")
    follow(page, "Zmień Nikiel 1")
    expect(page.locator("p.notice")).to_contain_text(first)
    page.fill("#id_text", "13,0")
    page.fill("#id_reason", "Przestawione cyfry")
    inspect(page, "water-10-correction")
    press(page, "Zapisz")
    expect(page.locator("h1 .verdict")).to_have_text("Zgodny")
    inspect(page, "water-11-sample")
    press(page, "Przekaż do sprawdzenia")

    open_review(page)
    expect(page.locator("main")).to_contain_text("Przestawione cyfry")
    press(page, "Zaakceptuj wyniki")
    follow(page, "Gotowe do sprawozdania")
    expect(page.get_by_role("row", name=first)).to_contain_text("wymaga zmiany")
    follow(page, "Wydaj zmianę")
    inspect(page, "water-12-amendment")
    page.get_by_label("Powód").fill("Błędnie przepisany wynik niklu.")
    press(page, "Odśwież podgląd")
    sign(page)
    inspect(page, "water-13-amended")
    amended = downloaded(page)
    for text in (f"zastępuje sprawozdanie {first}", "Błędnie przepisany wynik niklu.", "31,0 ± 4,7", "13,0 ± 2,0"):
        assert text in amended
    follow(page, "Sprawozdania")
    expect(page.locator("tbody .badge")).to_have_text(["aktualne", "zmienione"])
    inspect(page, "water-14-reports")
