import pytest
from django.urls import reverse

from conformity.clients.models import Client
from conformity.refusal import NotAllowed, Refusal
from conformity.trail.selectors import history
from tests.fixtures.contracts import make_client, make_point

FORM = {
    "name": "Example Dairy",
    "code": "DAIRY",
    "language": "pl",
    "is_active": "on",
    "points-TOTAL_FORMS": "1",
    "points-INITIAL_FORMS": "0",
    "points-0-name": "North fence",
    "points-0-subject": "environmental-noise",
    "points-0-conditions": " zone 3 ;; tanker, or tank on a vessel ",
}


def test_a_client_is_added_with_points_and_leads_on_to_its_agreement(client, manager):
    client.force_login(manager)
    response = client.post(reverse("admin:clients_client_add"), FORM | {"_agreement": "1"})
    dairy = Client.objects.get()
    assert response.url == f"{reverse('admin:contracts_agreement_add')}?client={dairy.pk}"
    assert dairy.points.get().conditions == ["zone 3", "tanker, or tank on a vessel"]
    assert [(entry.action, entry.user) for entry in history([dairy])] == [("client.added", manager)]
    assert 'value="zone 3; tanker, or tank on a vessel"' in client.get(dairy.get_absolute_url()).text


def test_a_code_is_taken_in_any_letter_case(client, manager):
    make_client(manager, "dairy")
    client.force_login(manager)
    assert "Another client has this code" in client.post(reverse("admin:clients_client_add"), FORM).text
    with pytest.raises(Refusal, match="Another client has this code"):
        make_client(manager, "Dairy")


def test_a_point_needs_a_known_subject_and_a_name_of_its_own(customer, manager):
    make_point(customer, manager, "Tap")
    with pytest.raises(Refusal, match="already exists"):
        make_point(customer, manager, "Tap")
    with pytest.raises(Refusal, match=r"Subject: .*moon"):
        make_point(customer, manager, "Crater", subject="moon")


def test_only_the_quality_manager_keeps_clients(client, analyst):
    with pytest.raises(NotAllowed):
        make_client(analyst)
    client.force_login(analyst)
    assert client.post(reverse("admin:clients_client_add"), FORM).status_code == 403


def test_a_reader_sees_a_points_conditions_in_words(client, customer, manager, auditor):
    make_point(customer, manager, "Fence", conditions=["zone 3", "night"])
    client.force_login(auditor)
    assert ">zone 3; night<" in client.get(customer.get_absolute_url()).text
