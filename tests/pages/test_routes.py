"""Every route, as every role and as a stranger, against the table of permissions."""

import re
import uuid

import pytest
from django.urls import URLResolver, get_resolver, resolve
from django.urls.converters import UUIDConverter
from django.utils.regex_helper import normalize

from conformity.accounts.permissions import HOLDERS, Can, Role
from conformity.pages.middleware import API, GateMiddleware
from tests.fixtures.people import make_user

SCRIPT = {"HX-Request": "true"}


def routes(patterns=None, prefix="/"):
    """An address for each route, with the view behind it."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        shape, names = normalize(entry.pattern.regex.pattern)[0]
        address = prefix + shape % {name: example(entry.pattern, name) for name in names}
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, address)
        else:
            yield address, entry.callback


def example(pattern, name):
    if isinstance(pattern.converters.get(name), UUIDConverter):
        return uuid.UUID(int=1)
    choices = re.search(rf"\(\?P<{name}>([\w-]+)[|)]", pattern.regex.pattern)
    return choices[1] if choices else "1"


def pages():
    return [(address, view) for address, view in routes() if hasattr(view, "needs")]


@pytest.fixture
def gate(monkeypatch):
    """What the gate last answered, apart from what a view may refuse for reasons of its own."""
    answers, process_view = [], GateMiddleware.process_view

    def watched(*arguments):
        answers.append(process_view(*arguments))
        return answers[-1]

    monkeypatch.setattr(GateMiddleware, "process_view", watched)
    return answers.pop


def test_every_route_says_who_may_use_it():
    assert [address for address, view in routes() if not hasattr(view, "needs") and not address.startswith(API)] == []


def test_the_walk_reaches_the_view_that_it_means():
    assert [address for address, view in routes() if resolve(address).func is not view] == []


@pytest.mark.parametrize("role", Role)
def test_a_role_passes_exactly_where_the_table_says(client, laboratory, gate, role):
    client.force_login(make_user("walker", role))
    for address, view in pages():
        if view.needs is None or role in HOLDERS[view.needs]:
            assert client.get(address).status_code < 500, address
            assert gate() is None, address
        else:
            for send in (client.get, client.post):
                assert send(address, headers=SCRIPT).status_code == gate().status_code == 403, address


def test_a_stranger_passes_only_to_public_pages(client, administrator):
    for address, view in pages():
        if view.needs is None:
            assert client.get(address).status_code < 500, address
        else:
            assert client.get(address).url.startswith("/sign-in/?next="), address
            assert client.post(address, headers=SCRIPT).status_code == 401, address


def test_an_administrator_holds_no_right_over_records_and_an_auditor_only_reads():
    def held(role):
        return {permission for permission in Can if role in HOLDERS[permission]}

    assert held(Role.ADMINISTRATOR) == {Can.SIGN_IN, Can.READ_USERS, Can.ADMINISTER}
    assert held(Role.AUDITOR) == {Can.SIGN_IN, Can.READ_RECORDS, Can.READ_USERS, Can.AUDIT, Can.RECORD_FINDINGS}
