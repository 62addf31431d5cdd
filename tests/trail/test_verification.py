import pytest

from conformity.trail.files import store_file
from conformity.trail.selectors import head
from conformity.trail.verification import faults_of, trail_faults
from tests.fixtures.integrity import behind_the_back


def found(checkpoint=""):
    return [(fault.type, fault.kind, fault.record_id) for fault in trail_faults(checkpoint)]


def test_untouched_records_pass(analyst):
    analyst.job_title = "Chemist"
    analyst.save()
    store_file("scan.pdf", b"untouched")
    assert found(head().hash) == []


def test_an_edited_record_is_named_with_what_differs(analyst):
    behind_the_back("UPDATE accounts_user SET name = 'Someone Else'")
    (fault,) = trail_faults()
    assert fault.message == (
        f"Changed outside the application: user “Someone Else” (id {analyst.pk}). name: Test Analyst → Someone Else"
    )


def test_a_later_honest_edit_does_not_cover_up_a_forged_one(analyst):
    behind_the_back("UPDATE accounts_user SET name = 'Someone Else'")
    analyst.refresh_from_db()
    analyst.job_title = "Chemist"
    analyst.save()
    assert found() == [("edited", "accounts.user", analyst.pk)]


def test_removed_and_inserted_records_are_named(db):
    stored = store_file("scan.pdf", b"moved")
    behind_the_back(f"UPDATE trail_storedfile SET id = {stored.pk + 5}")
    assert found() == [("removed", "trail.storedfile", stored.pk), ("inserted", "trail.storedfile", stored.pk + 5)]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE trail_entry SET actor = 'nobody' WHERE number = 2",
        "UPDATE trail_item SET \"after\" = '{}' WHERE entry_id = 2",
    ],
)
def test_an_edited_entry_is_named(analyst, manager, statement):
    behind_the_back(statement)
    assert found() == [("edited", "trail.entry", 2)]


def test_only_a_checkpoint_shows_that_the_tail_was_cut(analyst, manager):
    checkpoint = head().hash
    behind_the_back(
        "DELETE FROM trail_item WHERE entry_id = 3",
        "DELETE FROM trail_entry WHERE number = 3",
        f"DELETE FROM accounts_user WHERE id = {manager.pk}",
    )
    assert (found(), found(checkpoint)) == ([], [("checkpoint", "trail.entry", None)])


def test_a_few_records_are_checked_without_the_rest(analyst, manager):
    stored = store_file("scan.pdf", b"about to be lost")
    assert faults_of([analyst, manager, stored], head().hash[:16]) == []
    behind_the_back(
        f"UPDATE accounts_user SET name = 'Someone Else' WHERE id = {analyst.pk}",
        "UPDATE trail_entry SET actor = 'nobody' WHERE number = 2",
    )
    stored.path.unlink()
    assert faults_of([manager]) == []
    assert [(each.type, each.kind) for each in faults_of([analyst, stored], "0" * 16)] == [
        ("checkpoint", "trail.entry"),
        ("edited", "accounts.user"),
        ("file", "trail.storedfile"),
        ("edited", "trail.entry"),
    ]
