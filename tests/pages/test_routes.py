"""Every route, as every role and as a stranger. `routes.txt` says who may pass; a new route is added to it by hand."""

from pathlib import Path

import pytest
from django.urls import resolve

from conformity.accounts.permissions import HOLDERS, Can, Role
from conformity.pages.middleware import API, GateMiddleware
from tests.fixtures.people import make_user
from tests.pages.routes import routes

SCRIPT = {"HX-Request": "true"}
TABLE = {
    address: set(who)
    for address, *who in map(str.split, Path(__file__).with_name("routes.txt").read_text("utf-8").splitlines())
}
# tests/api/test_access.py walks the API, which signs in by token.
PAGES = {address: who for address, who in TABLE.items() if not address.startswith(API)}


@pytest.fixture
def gate(monkeypatch):
    """What the gate last answered, apart from what a view may refuse for reasons of its own."""
    answers, process_view = [], GateMiddleware.process_view

    def watched(*arguments):
        answers.append(process_view(*arguments))
        return answers[-1]

    monkeypatch.setattr(GateMiddleware, "process_view", watched)
    return answers.pop


def test_no_route_is_unknown_and_none_is_gone():
    assert {address for address, _view in routes()} == TABLE.keys()


def test_the_walk_reaches_the_view_that_it_means():
    assert [address for address, view in routes() if resolve(address).func is not view] == []


@pytest.mark.parametrize("role", Role)
def test_a_role_passes_exactly_where_the_table_says(client, laboratory, gate, role):
    client.force_login(make_user("walker", role))
    for address, who in PAGES.items():
        if who & {"anyone", "signed-in", role}:
            assert client.get(address).status_code < 500, address
            assert gate() is None, address
        else:
            for send in (client.get, client.post):
                assert send(address, headers=SCRIPT).status_code == gate().status_code == 403, address


def test_a_stranger_passes_only_to_public_pages(client, administrator):
    for address, who in PAGES.items():
        if "anyone" in who:
            assert client.get(address).status_code < 500, address
        else:
            assert client.get(address).url.startswith("/sign-in/?next="), address
            assert client.post(address, headers=SCRIPT).status_code == 401, address


def test_an_administrator_holds_no_right_over_records_and_an_auditor_only_reads():
    def held(role):
        return {permission for permission in Can if role in HOLDERS[permission]}

    assert held(Role.ADMINISTRATOR) == {Can.SIGN_IN, Can.READ_USERS, Can.ADMINISTER}
    assert held(Role.AUDITOR) == {Can.SIGN_IN, Can.READ_RECORDS, Can.READ_USERS, Can.AUDIT, Can.RECORD_FINDINGS}
