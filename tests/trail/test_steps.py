import hashlib
import json

import pytest
from django.db import IntegrityError, connection, transaction

from conformity.accounts.models import User
from conformity.refusal import Refusal
from conformity.trail import steps
from conformity.trail.files import read_file, store_file
from conformity.trail.models import Entry
from conformity.trail.schema import unguarded_tables
from conformity.trail.selectors import head, history
from tests.fixtures.people import at_once, make_user
from tests.triggers import triggers_lifted


def test_a_step_logs_who_why_before_and_after(manager, analyst):
    with steps.step("user.renamed", by=manager, reason="married"):
        analyst.name = "Ana Primer"
        analyst.save()
    entry = head()
    assert (entry.action, entry.actor, entry.reason, entry.channel) == ("user.renamed", "manager", "married", "command")
    assert entry.items.get().changes() == {"name": ("Test Analyst", "Ana Primer")}


def test_a_write_outside_any_step_is_logged_too(analyst):
    User.objects.filter(pk=analyst.pk).update(job_title="Chemist")
    assert [entry.action for entry in history([analyst])] == ["record.added", "record.edited"]


def test_a_set_of_records_is_one_entry_with_a_digest_for_each(db):
    User.objects.bulk_create(User(username=f"user{number}") for number in range(3))
    assert len({item.digest for item in Entry.objects.get().items.all()}) == 3


def test_a_password_never_reaches_the_trail(analyst):
    assert "password" not in json.loads(head().items.get().after)


def test_a_refused_step_leaves_neither_record_nor_entry(analyst):
    before = head()
    with pytest.raises(Refusal), steps.step("user.renamed"):
        User.objects.update(name="Changed")
        raise Refusal("no")
    assert (head(), User.objects.get().name) == (before, "Test Analyst")


def test_nested_steps_keep_a_record_s_states_in_order(analyst):
    with steps.step("outer"):
        User.objects.update(name="B")
        with steps.step("inner"):
            User.objects.update(name="C")
    changes = [(entry.action, entry.items.get().changes()["name"]) for entry in history([analyst])][1:]
    assert changes == [("outer", ("Test Analyst", "B")), ("inner", ("B", "C"))]


def test_writers_at_once_make_one_unbroken_chain(transactional_db):
    at_once(*(lambda number=number: make_user(f"user{number}") for number in range(8)))
    expected = "0" * 64
    for number, entry in enumerate(Entry.objects.order_by("number"), 1):
        expected = hashlib.sha256((expected + entry.digest).encode()).hexdigest()
        assert (entry.number, entry.hash) == (number, expected)
    assert Entry.objects.count() == 8


@pytest.mark.parametrize("statement", ["UPDATE trail_entry SET reason = 'x'", "DELETE FROM trail_item"])
def test_the_database_refuses_to_change_the_trail(analyst, statement):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def test_lifted_triggers_are_noticed(db):
    with triggers_lifted():
        assert "trail_entry" in unguarded_tables()
    assert unguarded_tables() == []


def test_a_stored_file_that_was_changed_is_not_handed_out(db):
    stored = store_file("C:\\scans\\signed.pdf", b"signed")
    assert (stored.name, read_file(stored)) == ("signed.pdf", b"signed")
    stored.path.write_bytes(b"forged")
    with pytest.raises(Refusal, match=r"signed\.pdf is missing or was changed"):
        read_file(stored)
