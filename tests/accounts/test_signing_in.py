import datetime as dt
import time

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.urls import reverse

from conformity.accounts import actions
from conformity.accounts.models import User
from conformity.accounts.signing_in import LAST_SEEN, confirm_password
from conformity.refusal import Refusal
from conformity.trail import clock
from conformity.trail.models import Entry
from tests.fixtures.access import is_signed_in, last_entry, post_sign_in
from tests.fixtures.people import PASSWORD


def lock(client, username):
    return [post_sign_in(client, username, "wrong") for _ in range(5)][-1]


def idle_for(client, minutes):
    session = client.session
    session[LAST_SEEN] = time.time() - minutes * 60
    session.save()


def test_a_failure_a_sign_in_and_a_sign_out_are_in_the_trail(client, analyst):
    start = last_entry().number
    assert "password is wrong" in post_sign_in(client, "analyst", "wrong").text
    assert post_sign_in(client, "analyst", query="?next=/account/").url == "/account/"
    client.post(reverse("accounts:sign-out"))
    assert not is_signed_in(client)
    assert list(Entry.objects.filter(number__gt=start).order_by("number").values_list("action", "actor")) == [
        (actions.SIGN_IN_FAILED, ""),
        (actions.SIGNED_IN, "analyst"),
        (actions.SIGNED_OUT, "analyst"),
    ]


@pytest.mark.parametrize("target", ["https://elsewhere.example/", "//elsewhere.example/", "accounts:account"])
def test_signing_in_leads_only_to_a_page_of_this_site(client, analyst, target):
    assert post_sign_in(client, "analyst", query=f"?next={target}").url == "/"


def test_a_password_typed_as_a_name_stays_out_of_the_trail(client, analyst):
    for _ in range(2):
        post_sign_in(client, PASSWORD, "analyst")
    assert PASSWORD not in Entry.objects.get(action=actions.UNKNOWN_USERNAME).details


def test_five_failures_lock_that_account_alone_for_a_quarter_of_an_hour(client, analyst, manager):
    assert "Wait 15 minutes" in lock(client, "analyst").text
    assert last_entry().action == actions.LOCKED
    assert "locked" in post_sign_in(client, "analyst").text
    assert not is_signed_in(client)
    assert post_sign_in(client, "manager").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - dt.timedelta(minutes=16))
    assert post_sign_in(client, "analyst").status_code == 302


def test_an_administrator_unlocks_an_account(client, analyst, administrator):
    lock(client, "analyst")
    client.force_login(administrator)
    client.post(reverse("admin:accounts_user_unlock", args=[analyst.pk]))
    assert (last_entry().action, last_entry().actor) == (actions.UNLOCKED, "administrator")
    assert post_sign_in(client, "analyst").status_code == 302


def test_wrong_passwords_at_signing_count_towards_the_lockout_and_keep_no_form(rf, reviewer):
    request = rf.post("/", {"new_password": "secret words"})
    confirm_password(request, reviewer, PASSWORD)
    for _ in range(5):
        with pytest.raises(Refusal):
            confirm_password(request, reviewer, "wrong")
    with pytest.raises(Refusal, match="locked"):
        confirm_password(request, reviewer, PASSWORD)
    assert "secret" not in AccessAttempt.objects.get().post_data


def test_an_assessor_has_access_until_the_last_day_ends_in_the_laboratory(client, auditor):
    User.objects.update(expires_on=dt.date(2026, 7, 1))
    with clock.stopped_at(dt.datetime(2026, 7, 1, 21, 59, tzinfo=dt.UTC)):
        post_sign_in(client, "auditor")
        assert is_signed_in(client)
    with clock.stopped_at(dt.datetime(2026, 7, 1, 22, 0, tzinfo=dt.UTC)):
        assert not is_signed_in(client)
        assert "access has ended" in post_sign_in(client, "auditor").text


def test_deactivation_ends_an_open_session(client, analyst):
    client.force_login(analyst)
    User.objects.update(is_active=False)
    assert not is_signed_in(client)


def test_an_idle_session_ends_and_a_busy_one_goes_on(client, analyst):
    client.force_login(analyst)
    idle_for(client, 59)
    assert is_signed_in(client)
    assert time.time() - client.session[LAST_SEEN] < 60
    idle_for(client, 61)
    assert not is_signed_in(client)
    assert last_entry().action == actions.TIMED_OUT
