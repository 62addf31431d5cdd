import pytest
from django.urls import reverse

from conformity.accounts import actions, authenticators, lockout
from conformity.accounts.models import Laboratory
from conformity.refusal import NotAllowed
from tests.fixtures.access import code_for, is_signed_in, last_entry, post_sign_in
from tests.fixtures.people import PASSWORD

KEY = b"12345678901234567890".hex()


@pytest.fixture
def guarded(analyst):
    authenticators.add_authenticator(analyst, KEY, code_for(KEY))
    return analyst


def give(client, code):
    return client.post(reverse("accounts:code"), {"code": code})


def test_the_code_of_rfc_6238_is_accepted_at_its_time(analyst, monkeypatch):
    monkeypatch.setattr("time.time", lambda: 1111111109)
    authenticators.add_authenticator(analyst, KEY, "081804")
    assert authenticators.has_authenticator(analyst)


def test_a_password_alone_opens_nothing_and_a_code_works_once(client, guarded):
    code = code_for(KEY, drift=1)
    assert post_sign_in(client, "analyst").url == reverse("accounts:code")
    assert not is_signed_in(client)
    give(client, f"{code[:3]} {code[3:]}")
    assert is_signed_in(client)
    post_sign_in(client, "analyst")
    assert "already used" in give(client, code).text
    assert not is_signed_in(client)


def test_a_code_alone_opens_nothing(client, guarded):
    assert give(client, code_for(KEY, drift=1)).url == reverse("accounts:sign-in")


def test_wrong_codes_lock_the_account_even_with_the_right_password_between(client, guarded):
    for _ in range(5):
        post_sign_in(client, "analyst")
        give(client, "wrong")
    assert lockout.is_locked("analyst")
    assert "locked" in give(client, code_for(KEY, drift=1)).text


def test_a_laboratory_that_requires_the_app_has_it_set_up_before_the_first_page(client, analyst):
    Laboratory.objects.update(requires_totp=True)
    post_sign_in(client, "analyst")
    assert "data:image/svg+xml" in give(client, "wrong").text
    assert not is_signed_in(client)
    assert not authenticators.has_authenticator(analyst)
    give(client, code_for(client.session["offered_key"]))
    assert is_signed_in(client)
    assert authenticators.has_authenticator(analyst)


def test_users_add_and_remove_their_own_app_with_their_password(client, analyst):
    client.force_login(analyst)
    for name, ends_with_app in [("accounts:add-authenticator", True), ("accounts:remove-authenticator", False)]:
        client.get(reverse(name))
        code = code_for(client.session.get("offered_key", KEY))
        client.post(reverse(name), {"password": "wrong", "code": code})
        assert authenticators.has_authenticator(analyst) is not ends_with_app
        client.post(reverse(name), {"password": PASSWORD, "code": code})
        assert authenticators.has_authenticator(analyst) is ends_with_app


def test_only_an_administrator_removes_the_app_of_a_lost_phone(as_administrator, guarded, manager):
    with pytest.raises(NotAllowed):
        authenticators.remove_authenticator(guarded, by=manager)
    as_administrator.post(reverse("admin:accounts_user_remove_authenticator", args=[guarded.pk]), {"reason": "Lost"})
    assert not authenticators.has_authenticator(guarded)
    assert (last_entry().action, last_entry().reason) == (actions.AUTHENTICATOR_REMOVED, "Lost")
