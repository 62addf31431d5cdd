import datetime as dt

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from conformity.accounts import actions, authenticators, passwords
from conformity.accounts.models import User
from labcompliance import cli
from tests.fixtures.access import NEW_PASSWORD, code_for, is_signed_in, last_entry, post_sign_in
from tests.fixtures.people import PASSWORD


def link_gives_access(link, username):
    visitor = Client()
    visitor.post(link, NEW_PASSWORD)
    post_sign_in(visitor, username, NEW_PASSWORD["new_password"])
    return is_signed_in(visitor)


def test_a_changed_password_ends_every_other_session(client, analyst):
    elsewhere = Client()
    elsewhere.force_login(analyst)
    client.force_login(analyst)
    change = reverse("accounts:change-password")
    assert "password is wrong" in client.post(change, {"password": "wrong", **NEW_PASSWORD}).text
    client.post(change, {"password": PASSWORD, **NEW_PASSWORD})
    assert last_entry().action == actions.PASSWORD_SET
    assert is_signed_in(client)
    assert not is_signed_in(elsewhere)


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("short one", "short one", "too short"),
        ("qwertyuiop123", "qwertyuiop123", "too common"),
        ("904817263545091", "904817263545091", "entirely numeric"),
        ("test analyst1", "test analyst1", "too similar"),
        ("burette pipette flask", "burette pipette", "differ"),
    ],
)
def test_a_weak_or_mistyped_password_is_refused(client, analyst, first, second, cause):
    link = passwords.make_link(analyst, by=None)
    assert cause in client.post(link, {"new_password": first, "repeated_password": second}).text
    assert User.objects.get().check_password(PASSWORD)


def test_an_administrators_link_works_once(as_administrator, analyst):
    link = as_administrator.post(reverse("admin:accounts_user_password_link", args=[analyst.pk])).context["link"]
    assert (last_entry().action, last_entry().actor) == (actions.PASSWORD_LINK_MADE, "administrator")
    assert link_gives_access(link, "analyst")
    assert "already used" in Client().get(link).text


def test_a_link_is_dead_after_a_day(analyst, monkeypatch):
    link = passwords.make_link(analyst, by=None)
    later = default_token_generator._now() + dt.timedelta(hours=25)
    monkeypatch.setattr(default_token_generator, "_now", lambda: later)
    assert not link_gives_access(link, "analyst")


def test_a_link_is_mailed_once_and_strangers_learn_nothing(client, analyst, settings, mailoutbox):
    settings.EMAIL_CONFIGURED = True
    User.objects.update(email="analyst@laboratory.example")
    for email in ["nobody@laboratory.example", "Analyst@laboratory.example", "analyst@laboratory.example"]:
        assert "on its way" in client.post(reverse("accounts:forgotten-password"), {"email": email}, follow=True).text
    (mail,) = mailoutbox
    assert mail.to == ["analyst@laboratory.example"]
    assert link_gives_access(mail.body.split()[-1], "analyst")


def test_without_mail_the_page_names_the_other_ways(client, laboratory):
    page = client.get(reverse("accounts:forgotten-password")).text
    assert "labcompliance password" in page
    assert 'name="email"' not in page


def test_a_sole_administrator_gets_back_in_from_the_console(administrator, capsys):
    authenticators.add_authenticator(administrator, "ab" * 20, code_for("ab" * 20))
    assert cli.main(["password", "nobody"]) == 2
    assert cli.main(["password", "administrator", "--remove-authenticator"]) == 0
    printed = capsys.readouterr()
    assert "administrator" in printed.err
    assert link_gives_access(printed.out.split()[-1], "administrator")


@pytest.mark.parametrize("command", ["createsuperuser", "changepassword"])
def test_djangos_own_commands_do_not_go_round_the_trail(command):
    with pytest.raises(CommandError, match="labcompliance password"):
        call_command(command)
