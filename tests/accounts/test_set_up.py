import pytest
from django.urls import reverse

from conformity.accounts import set_up
from conformity.accounts.models import Laboratory, NumberSeries, User
from conformity.refusal import Refusal
from tests.fixtures.access import NEW_PASSWORD, is_signed_in

pytestmark = pytest.mark.django_db
FORM = {
    "laboratory-name": "Example Laboratory",
    "laboratory-address": "1 Example Street",
    "laboratory-language": "pl",
    "laboratory-time_zone": "Europe/Warsaw",
    "name": "Anna Przykładowa",
    "username": "anna",
    "roles": ["reviewer"],
    **NEW_PASSWORD,
}


@pytest.fixture
def receivers(monkeypatch):
    """The signal without its listeners in other apps."""
    monkeypatch.setattr(set_up, "laboratory_set_up", signal := type(set_up.laboratory_set_up)())
    return signal


def test_a_new_installation_has_no_account_and_does_not_show_its_link(client):
    assert not User.objects.exists()
    page = client.get(reverse("accounts:sign-in")).text
    assert "not set up yet" in page
    assert set_up.link_path() not in page
    assert client.post(reverse("accounts:set-up", args=["0" * 32]), FORM).status_code == 400
    assert not User.objects.exists()


def test_the_link_sets_up_the_laboratory_once(client, receivers):
    told = []
    receivers.connect(lambda by, **signal: told.append(by), weak=False)
    link = set_up.link_path()
    client.post(link, FORM)
    assert is_signed_in(client)
    assert "already set up" in client.post(link, {**FORM, "username": "second"}).text
    user = User.objects.get()
    assert (user.roles, user.is_signatory, told) == (["reviewer", "administrator"], True, [user])
    assert (Laboratory.get().time_zone, NumberSeries.objects.count()) == ("Europe/Warsaw", 4)
    assert set_up.link_path() is None


def test_a_set_up_that_fails_half_way_can_be_done_again(client, receivers):
    def refuse(**signal):
        raise Refusal("The disk is full.")

    receivers.connect(refuse)
    assert "The disk is full." in client.post(set_up.link_path(), FORM).text
    assert not Laboratory.objects.exists()
    assert set_up.link_path()
