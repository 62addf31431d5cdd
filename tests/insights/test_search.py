import pytest
from django.urls import reverse

from conformity.contracts.services import new_version
from conformity.insights.search import search
from tests.fixtures.contracts import make_client
from tests.fixtures.samples import make_sample

NAMES = ["Топлана Ђурђево", "Mlekara Čačak-Kraljevo", "Wodociągi Łódź", "Džep (Njiva) 100%"]


def labels(text):
    return [item.label for group in search(text).groups for item in group.items]


def test_script_case_and_accents_do_not_matter(manager):
    for number, name in enumerate(NAMES):
        make_client(manager, f"K{number}", name=name)
    typed = [
        ["toplana", "Đurđevo", "DJURDJEVO", "durdevo", "ђурђ топ"],
        ["cacak", "ЧАЧАК", "краљево", "C\u030cac\u030cak"],
        ["lodz", "ŁÓDŹ", "wodociagi"],
        ["џеп", "dzep", "(њива)", "100%"],
    ]
    for name, spellings in zip(NAMES, typed, strict=True):
        assert {text: labels(text) for text in spellings} == {text: [name] for text in spellings}
    assert [labels(text) for text in ("", " ", ".*", "[", "\\", "_", "x\x00", "toplana lodz")] == [[]] * 8


def test_one_exact_hit_goes_straight_to_its_page(client, report, agreement, manager, analyst):
    order = report.order
    odd = make_sample(order, by=analyst, number="Č-7/Đ")
    new_version(agreement, by=manager, reason="Renewal")
    client.force_login(analyst)
    for text, record in [
        ("ч-7/ђ", odd),
        ("c-7/dj", odd),
        (report.items.get().sample.number, report.items.get().sample),
        (f" {report.number.lower()} ", report),
        (order.number, order),
        ("example waterworks", order.client),
    ]:
        assert client.get(reverse("insights:search"), {"q": text}).url == record.get_absolute_url()
    assert labels("water")[1:] == ["WATER, version 2", "WATER, version 1"]


def test_an_agreement_is_found_by_its_code(agreement):
    assert search("water").exact == agreement.get_absolute_url()


def test_two_exact_hits_are_listed(client, sample, manager):
    make_client(manager, sample.number, name="<i>Namesake</i>")
    client.force_login(manager)
    page = client.get(reverse("insights:search"), {"q": sample.number}).text
    assert sample.get_absolute_url() in page
    assert "&lt;i&gt;Namesake" in page


@pytest.mark.parametrize("name", ["search", "trends", "review", "what-if", "explorer"])
def test_an_administrator_alone_reads_no_records(client, administrator, name):
    client.force_login(administrator)
    assert client.get(reverse(f"insights:{name}")).status_code == 403
