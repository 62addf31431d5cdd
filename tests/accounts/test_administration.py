import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from conformity.accounts import actions
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Role
from conformity.trail.files import read_file
from tests.fixtures.access import last_entry, png
from tests.fixtures.people import make_user

DETAILS = {"name": "Example Laboratory", "language": "en", "time_zone": "Europe/Belgrade", "idle_minutes": 60}


def edit(client, user, **fields):
    url = reverse("admin:accounts_user_change", args=[user.pk])
    return client.post(url, {"name": user.name, "roles": user.roles, "is_active": True, **fields})


def add(client, username):
    fields = {"name": "New Colleague", "username": username, "roles": ["analyst"], "is_active": True}
    return client.post(reverse("admin:accounts_user_add"), fields, follow=True)


def edit_laboratory(client, **fields):
    return client.post(reverse("admin:accounts_laboratory_change", args=[1]), {**DETAILS, **fields})


def test_a_new_user_has_no_password_and_a_name_that_no_other_resembles(as_administrator):
    assert "Make a password link" in add(as_administrator, "milica").text
    assert not User.objects.get(username="milica").has_usable_password()
    assert last_entry().action == actions.USER_ADDED
    assert "is taken" in add(as_administrator, "Milica").text


def test_a_change_of_role_is_in_the_history_in_plain_words(as_administrator, analyst):
    edit(as_administrator, analyst, roles=["quality-manager"], reason="Promoted")
    entry = last_entry()
    assert (entry.action, entry.actor, entry.reason) == (actions.ACCESS_CHANGED, "administrator", "Promoted")
    history = as_administrator.get(reverse("admin:accounts_user_history", args=[analyst.pk])).text
    assert "<del>analyst</del> → <ins>quality manager</ins>" in history


@pytest.mark.parametrize("change", [{"roles": ["analyst"]}, {"is_active": False}, {"expires_on": "2099-01-01"}])
def test_the_last_administrator_stays_until_there_is_another(as_administrator, administrator, change):
    assert "must remain" in edit(as_administrator, administrator, **change).text
    assert User.objects.filter(roles=["administrator"], is_active=True, expires_on=None).exists()
    make_user("deputy", Role.ADMINISTRATOR)
    assert edit(as_administrator, administrator, **change).status_code == 302


def test_only_a_reviewer_can_be_a_signatory(as_administrator, analyst):
    assert "Only a reviewer" in edit(as_administrator, analyst, is_signatory=True).text


def test_a_user_is_never_deleted(as_administrator, analyst):
    response = as_administrator.post(reverse("admin:accounts_user_delete", args=[analyst.pk]), {"post": "yes"})
    assert response.status_code == 403
    assert User.objects.filter(pk=analyst.pk).exists()


def test_an_auditor_reads_users_and_settings_and_changes_none(client, auditor):
    client.force_login(auditor)
    for name, pk in [("user", auditor.pk), ("laboratory", 1)]:
        url = reverse(f"admin:accounts_{name}_change", args=[pk])
        assert 'name="_save"' not in client.get(url).text
        assert client.post(url, DETAILS).status_code == 403


def test_working_alone_needs_a_reason_on_the_record(as_administrator):
    assert "Give the reason" in edit_laboratory(as_administrator, works_alone=True).text
    assert not Laboratory.get().works_alone
    edit_laboratory(as_administrator, works_alone=True, reason="One chemist")
    assert last_entry().reason == "One chemist"
    assert "<del>no</del> → <ins>yes</ins>" in as_administrator.get("/admin/accounts/laboratory/1/history/").text


def test_a_logo_is_kept_under_its_true_format_and_can_be_removed(as_administrator):
    edit_laboratory(as_administrator, new_logo=SimpleUploadedFile("mark.jpeg", png()))
    logo = Laboratory.get().logo
    assert (logo.name, read_file(logo)) == ("logo.png", png())
    as_administrator.post(reverse("admin:accounts_laboratory_remove_logo", args=[1]))
    assert Laboratory.get().logo is None


@pytest.mark.parametrize(
    "content",
    [b"<svg xmlns='http://www.w3.org/2000/svg'/>", png()[:45], b"\xff\xd8\xff\xe0 and no more", png() + bytes(2**21)],
    ids=["svg", "cut png", "cut jpeg", "too large"],
)
def test_a_logo_that_could_not_be_printed_is_refused(as_administrator, content):
    response = edit_laboratory(as_administrator, name="Typed", new_logo=SimpleUploadedFile("logo.png", content))
    assert "The logo is" in response.text
    assert 'value="Typed"' in response.text
    assert (Laboratory.get().name, Laboratory.get().logo) == ("Example Laboratory", None)
