import datetime as dt

import pytest
from django.test import Client
from django.urls import reverse
from django_otp.plugins.otp_totp.models import TOTPDevice

from conformity.accounts import lockout
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Role
from conformity.api.models import Token
from conformity.api.urls import router
from conformity.trail.models import Entry, Item
from tests.fixtures.access import code_for, last_entry, post_sign_in
from tests.fixtures.api import Caller
from tests.fixtures.people import PASSWORD, make_user

TOKENS = "/account/tokens/"
WHO_WRITES = {
    "manager": {"clients", "clients/1", "clients/1/points"},
    "analyst": {"orders", "samples", "samples/1/revise", "samples/1/start", "results", "results/submit"}
    | {"results/1/correct", "results/1/retract", "results/1/retest"},
    "reviewer": {"results/review", "results/return"},
    "auditor": set(),
}


def calls():
    for route in router.urls:
        path = str(route.pattern).replace("<int:pk>", "1").strip("/")
        yield from ((method.upper(), path) for method in list(route.callback.actions) if method != "head")


def make_on_page(client, **fields):
    page = client.post(TOKENS, {"name": "LIMS", "password": PASSWORD} | fields)
    return page.context["secret"]


def status_with(secret):
    return Client().get("/api/v1/rules/", headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_stranger_gets_nothing(client, laboratory):
    for method, path in calls():
        response = client.generic(method, f"/api/v1/{path}/")
        assert (response.status_code, response.json()["code"]) == (401, "unauthenticated"), path
        assert response["WWW-Authenticate"] == "Bearer"


@pytest.mark.parametrize("role", WHO_WRITES)
def test_a_role_writes_only_what_it_may_on_the_pages(request, role):
    api = Caller(request.getfixturevalue(role))
    shared = {"evaluate", "jobs/1/cancel", "jobs/1/resume"} | (set() if role == "auditor" else {"jobs"})
    admitted = {call for call in calls() if api.post(f"{call[1]}/", method=call[0]).status_code != 403}
    assert {path for method, path in admitted if method != "GET"} == WHO_WRITES[role] | shared
    assert admitted >= {call for call in calls() if call[0] == "GET"}


def test_an_administrator_reads_no_record(as_administrator):
    assert {as_administrator.generic(method, f"/api/v1/{path}/").status_code for method, path in calls()} == {403}
    assert not make_on_page(as_administrator)


def test_a_token_is_shown_once_and_stored_nowhere(client, analyst):
    client.force_login(analyst)
    secret = make_on_page(client)
    assert status_with(secret) == 200
    assert status_with(secret[:-1]) == status_with("") == 401
    assert secret not in client.get(TOKENS).text
    kept = [list(model.objects.values()) for model in (Token, Entry, Item)], dict(client.session)
    assert secret not in str(kept)
    assert Token.objects.get().secret_hash not in str(kept[0][1:])
    assert (last_entry().action, last_entry().channel) == ("token.made", "page")
    assert Token.objects.get().last_used_at is not None


def test_the_owner_or_an_administrator_revokes_a_token(client, analyst, manager, administrator):
    for user, status in ((manager, 200), (analyst, 401), (administrator, 401)):
        api = Caller(analyst)
        client.force_login(user)
        assert ("Example LIMS" in client.get(TOKENS).text) == (user != manager)
        client.post(reverse("api:revoke", args=[Token.objects.latest("pk").pk]))
        assert api.get("rules/").status_code == status
    assert (last_entry().action, last_entry().actor) == ("token.revoked", "administrator")


@pytest.mark.parametrize(
    ("change", "status"),
    [({"is_active": False}, 401), ({"expires_on": dt.date(2020, 1, 1)}, 401), ({"roles": ["administrator"]}, 403)],
)
def test_a_token_stops_with_its_users_access(api, change, status):
    User.objects.update(**change)
    assert api.get("rules/").status_code == status


def test_a_locked_account_has_no_way_in_until_it_is_unlocked(api, client, analyst, administrator):
    client.force_login(analyst)
    for _attempt in range(5):
        assert not make_on_page(client, password="wrong")
    assert not make_on_page(client)
    assert api.get("rules/").status_code == client.get("/api/v1/rules/").status_code == 401
    lockout.unlock(analyst, by=administrator)
    assert api.get("rules/").status_code == client.get("/api/v1/rules/").status_code == 200


def test_a_password_alone_opens_nothing(client, analyst):
    TOTPDevice.objects.create(user=analyst)
    post_sign_in(client, "analyst")
    assert client.get("/api/v1/rules/").status_code == 401
    basic = "Basic YW5hbHlzdDphLWxvbmctdGVzdC1wYXNzd29yZA=="
    assert client.get("/api/v1/rules/", headers={"Authorization": basic}).status_code == 401


def test_once_codes_are_required_only_a_token_made_with_one_works(api, client, analyst):
    client.force_login(analyst)
    Laboratory.objects.update(requires_totp=True)
    assert api.get("rules/").status_code == client.get("/api/v1/rules/").status_code == 401
    assert not make_on_page(client)
    key = TOTPDevice.objects.create(user=analyst).key
    assert api.get("rules/").status_code == 401
    assert not make_on_page(client)
    assert status_with(make_on_page(client, code=code_for(key))) == 200


def test_wrong_codes_with_the_right_password_lock_the_account(client, analyst):
    client.force_login(analyst)
    TOTPDevice.objects.create(user=analyst)
    for _attempt in range(5):
        make_on_page(client, code="wrong")
    assert lockout.is_locked("analyst")


def test_a_session_needs_its_csrf_token_to_write(analyst):
    client = Client(enforce_csrf_checks=True)
    client.force_login(analyst)
    response = client.post("/api/v1/evaluate/", {}, "application/json")
    assert (response.status_code, response.json()["code"]) == (403, "forbidden")


def test_each_user_has_a_number_of_calls_a_minute(settings, analyst):
    settings.API_CALLS_A_MINUTE = 2
    api, other = Caller(analyst), Caller(make_user("other", Role.ANALYST))
    responses = [api.get("rules/") for _call in range(3)]
    assert [each.status_code for each in responses] == [200, 200, 429]
    assert 0 < int(responses[2]["Retry-After"]) <= 60
    assert other.get("rules/").status_code == 200
