import datetime as dt
import re
from urllib.parse import urlsplit

import pytest

from conformity.contracts import services
from conformity.contracts.models import Acceptance, AnswerLink
from conformity.refusal import Refusal
from conformity.trail import clock
from conformity.trail.models import Entry, Item


@pytest.fixture
def sent(draft_agreement, manager, public):
    services.send_agreement(draft_agreement, by=manager)
    return draft_agreement


def new_path(agreement, by):
    return urlsplit(services.issue_link(agreement, by=by)).path


def test_the_client_accepts_once_with_a_name_and_no_account(sent, manager, client):
    path = new_path(sent, manager)
    assert "Cadmium" in client.get(path).text
    assert "This field is required" in client.post(path, {"answer": "accept", "name": " "}).text
    client.post(path, {"name": "Ana Example"})
    assert not Acceptance.objects.exists()
    thanks = client.post(path, {"answer": "accept", "name": "Ana <b>Example</b>"})
    assert "Accepted by Ana &lt;b&gt;Example&lt;/b&gt;" in thanks.text
    sent.refresh_from_db()
    assert (sent.state, sent.acceptance.channel, sent.acceptance.shown) == ("accepted", "link", sent.document)
    again = client.post(path, {"answer": "decline", "name": "Bo Example"})
    assert again.status_code == 410
    assert "has been answered" in again.text
    assert "Cadmium" not in again.text
    kept = [*AnswerLink.objects.values_list(), *Item.objects.values_list(), *Entry.objects.values_list()]
    assert path.split("/")[-2] not in str(kept)


def test_the_client_declines_with_a_comment(sent, manager, client):
    client.post(new_path(sent, manager), {"answer": "decline", "name": "Ana Example", "comment": "Too strict"})
    sent.refresh_from_db()
    assert (sent.state, sent.acceptance.accepted, sent.acceptance.comment) == ("declined", False, "Too strict")


def test_a_link_stops_when_replaced_expired_recalled_or_withdrawn(sent, manager, client):
    def answer(path):
        return client.post(path, {"answer": "accept", "name": "Ana Example"}).status_code

    replaced, path = new_path(sent, manager), new_path(sent, manager)
    assert (answer(replaced), answer("/answer/mistyped/")) == (410, 404)
    with clock.stopped_at(clock.now() + dt.timedelta(days=14)):
        assert answer(path) == 410
    services.recall_agreement(sent, by=manager)
    services.send_agreement(sent, by=manager)
    assert answer(path) == 410
    path = new_path(sent, manager)
    services.withdraw_agreement(sent, by=manager, reason="Sent by mistake")
    assert answer(path) == 410
    assert not Acceptance.objects.exists()


def test_a_link_is_mailed_only_where_address_and_mail_are_set_up(sent, manager, settings, mailoutbox, client):
    with pytest.raises(Refusal, match="E-mail is not set up"):
        services.issue_link(sent, by=manager, email="office@waterworks.example")
    settings.EMAIL_CONFIGURED = True
    services.issue_link(sent, by=manager, email="office@waterworks.example")
    [mail] = mailoutbox
    assert mail.to == ["office@waterworks.example"]
    assert client.get(re.search(r"https://laboratory.example(\S+)", mail.body)[1]).status_code == 200
    settings.PUBLIC_URL = ""
    with pytest.raises(Refusal, match="no public address"):
        services.issue_link(sent, by=manager)


def test_a_mail_that_fails_says_what_to_do(sent, manager, settings, monkeypatch):
    def fail(*arguments):
        raise OSError("the mailbox is full")

    settings.EMAIL_CONFIGURED = True
    monkeypatch.setattr("conformity.contracts.services.answers.send_mail", fail)
    with pytest.raises(Refusal, match=r"the mailbox is full\. Make a link to copy"):
        services.issue_link(sent, by=manager, email="office@waterworks.example")
