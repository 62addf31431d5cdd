import pytest
from django.urls import reverse

from conformity.contracts.models import Agreement
from tests.fixtures.browser import sign_in

pytestmark = pytest.mark.browser


def test_a_new_client_accepts_through_the_link_in_serbian(
    page, live_server, settings, manager, procedure, drinking_water, metals
):
    settings.PUBLIC_URL = live_server.url
    manager.language = "sr-latn"
    manager.save()
    sign_in(page, "manager")
    screens = []
    page.on("load", lambda: screens.append(page.url))

    page.goto(reverse("admin:clients_client_add"))
    page.fill("#id_name", "Vodovod Primer")
    page.fill("#id_code", "PRIMER")
    page.select_option("#id_language", "sr-latn")
    page.get_by_role("button", name="Sačuvaj i pripremi sporazum").click()
    page.select_option("#id_line0-specification", str(drinking_water.pk))
    page.get_by_role("status").get_by_text("podrazumevano pravilo laboratorije").wait_for()
    page.select_option("#id_line0-rule", str(procedure.offers.get(rule__text="non-binary").rule_id))
    page.get_by_role("status").get_by_text("predložila laboratorija").wait_for()
    page.get_by_role("button", name="Sačuvaj i preispitaj").click()
    page.get_by_role("button", name="Pošalji klijentu").click()
    page.get_by_role("button", name="Napravi link za kopiranje").click()
    link = page.get_by_label("Link za klijenta").input_value()

    guest = page.context.browser.new_context(locale="en-GB").new_page()
    guest.goto(link)
    assert guest.get_by_role("heading", name="Sporazum o pravilu odlučivanja").is_visible()
    assert guest.get_by_role("row", name="Kadmijum ≤ 5,0 µg/l").is_visible()
    assert guest.locator("figure svg").is_visible()
    guest.get_by_label("Ime i prezime").fill("Ana Primerić")
    guest.get_by_role("button", name="Prihvatam").click()
    guest.get_by_text("Hvala. Vaš odgovor je zabeležen.").wait_for()
    guest.context.close()

    page.reload()
    page.get_by_role("button", name="Stavi na snagu").click()
    page.get_by_text("Sporazum je na snazi.").wait_for()
    agreement = Agreement.objects.get()
    assert (agreement.state, agreement.lines.get().rule.text) == ("in-force", "non-binary")
    assert (agreement.acceptance.name, agreement.acceptance.shown["language"]) == ("Ana Primerić", "sr-latn")
    assert len(set(screens)) == 3
