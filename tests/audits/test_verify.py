import json
import threading

import pytest
from django.db import connection, transaction
from django.utils import translation

from conformity import engine
from conformity.audits.models import Verification
from conformity.audits.selectors import last_verification, listed_in
from conformity.audits.verification import database
from conformity.audits.verification.database import check_database
from conformity.audits.verification.services import verify
from conformity.catalog.models import Parameter
from conformity.engine import picking
from conformity.refusal import NotAllowed, Refusal
from conformity.samples import services
from conformity.samples.models import Evaluation, Result
from conformity.trail import steps
from conformity.trail.canonical import to_text
from conformity.trail.models import Entry
from conformity.trail.schema import drop_triggers
from conformity.trail.selectors import head
from labcompliance.cli import main
from tests.fixtures.engines import later_engine, with_stage
from tests.fixtures.integrity import behind_the_back, faults_found, messages
from tests.fixtures.people import make_user
from tests.fixtures.samples import enter, make_sample
from tests.triggers import triggers_lifted


def lead_of(sample, model=Result):
    return model.objects.get(sample=sample, parameter__slug="lead")


def test_sums_replicates_corrections_and_missing_results_replay(order, metals, analyst):
    sample = make_sample(order, by=analyst, requested=("lead", "cadmium", "nickel"))
    first, *_rest = enter(sample, {"lead": ["9.2", "10.4"], "cadmium": "<0.5"}, by=analyst)
    enter(sample, {"nitrate": "20", "nitrite": "0.1"}, by=analyst, unit="mg/l", uncertainty="10%")
    services.correct_result(first, by=analyst, reason="Typing slip", text="8.2")
    findings = check_database(head().hash)
    assert (findings.faults, findings.disagreements) == ([], [])
    assert any(each.judgement.is_sum for each in Evaluation.objects.all())
    assert findings.verdicts == Evaluation.objects.count()


def test_records_are_named_as_people_know_them(report, tested_sample):
    result = lead_of(tested_sample)
    behind_the_back(
        f"UPDATE samples_result SET value = '2.9', text = '2.9' WHERE id = {result.pk}",
        "UPDATE reports_report SET language = 'pl'",
    )
    assert messages() == [
        f"Changed outside the application: result “{tested_sample.number}, Lead: 2.9” (id {result.pk}).",
        f"Changed outside the application: report “{report.number}” (id {report.pk}).",
        "It does not agree with the results, limit or rule that it cites: "
        f"evaluation “{tested_sample.number}, Lead” (id {lead_of(tested_sample, Evaluation).pk}).",
    ]


def test_a_removed_record_is_named_from_what_is_left(report, tested_sample, agreement):
    with transaction.atomic():
        behind_the_back("DELETE FROM reports_reportedsample", "DELETE FROM reports_report")
        assert any("report" in each and report.number in each and "Removed" in each for each in messages())
        transaction.set_rollback(True)


def test_a_changed_or_lost_file_is_named(report):
    content = report.pdf.path.read_bytes()
    report.pdf.path.write_bytes(content + b" ")
    assert faults_found() == [("file", "trail.storedfile", report.pdf_id)]
    report.pdf.path.unlink()
    assert report.number in messages()[0]


def test_a_lifted_trigger_is_named(laboratory):
    drop_triggers()
    assert ("unguarded", "samples_result", None) in faults_found()


@pytest.mark.parametrize("change", ["verdict = 'pass'", "state = 'testing'", "awaits_review = true"])
def test_a_summary_that_lists_show_must_agree_with_the_records(reviewed_sample, change):
    behind_the_back(f"UPDATE samples_sample SET {change}")
    assert faults_found() == [("summary", "samples.sample", reviewed_sample.pk)]


def logged_as_if_honest(evaluation, **changes):
    """What someone who knows the code can do: the trail vouches for the change."""
    with triggers_lifted(), steps.step("record.edited"):
        Evaluation.objects.filter(pk=evaluation.pk).update(**changes)


@pytest.mark.parametrize("forgery", ["value", "limit", "rule", "result", "row", "verdict", "garbage"])
def test_an_evaluation_must_rest_on_the_records_that_it_cites(tested_sample, forgery):
    lead, cadmium = Evaluation.objects.order_by("pk")
    changes = {
        "value": {"inputs": lead.inputs.replace('"9.2"', '"2.9"')},
        "limit": {"inputs": lead.inputs.replace('"10"', '"20"')},
        "rule": {"inputs": lead.inputs.replace("non-binary", "simple")},
        "result": {"judged": cadmium.judged},
        "row": {"limit_id": cadmium.limit_id},
        "verdict": {"verdict": "pass"},
        "garbage": {"inputs": "{", "outputs": "[]"},
    }[forgery]
    logged_as_if_honest(lead, **changes)
    assert faults_found() == [("unfounded", "samples.evaluation", lead.pk)]


def verified(capsys):
    status = main(["verify"])
    return status, *capsys.readouterr().out.strip().rsplit("\n", 1)


def test_an_older_verdict_that_a_correction_would_change_is_intact_and_counted(tested_sample, monkeypatch, capsys):
    later_engine(monkeypatch, {"lead": 2})
    status, out, last_line = verified(capsys)
    assert (status, last_line) == (
        0,
        "The check passed: the records are intact. Older verdicts that a correction would change: 1.",
    )
    assert f"judges it otherwise: evaluation “{tested_sample.number}, Lead”" in out
    assert ("An example." in out, "verdict: conditional-pass → fail" in out) == (True, True)
    assert (last_verification().passed, last_verification().disagreement_count) == (True, 1)
    assert "An example." in listed_in(last_verification())[1][0].message


@pytest.mark.parametrize("corrected", [{}, {"cadmium": 1}], ids=["the same engine", "another correction"])
def test_another_verdict_that_no_correction_explains_is_a_fault_of_the_software(
    tested_sample, monkeypatch, capsys, corrected
):
    later_engine(monkeypatch, corrected, listed=bool(corrected))
    later_engine(monkeypatch, {"lead": 2}, listed=False)
    assert faults_found() == [("software", "samples.evaluation", lead_of(tested_sample, Evaluation).pk)]
    status, _out, last_line = verified(capsys)
    assert (status, last_line) == (
        1,
        "The check failed. Faults found: 1. Faults of the software, and not of the records: 1.",
    )


@pytest.mark.parametrize("error", [ValueError, RuntimeError, Refusal])
def test_a_replay_that_crashes_blames_no_record(tested_sample, monkeypatch, capsys, error):
    def crash(*_arguments):
        raise error("out of order")

    with_stage(monkeypatch, crash)
    assert {found[:2] for found in faults_found()} == {("crash", "samples.evaluation")}
    status, out, _last_line = verified(capsys)
    assert (status, out.count("The record is intact, but the software failed"), "out of order" in out) == (1, 2, True)


def test_an_engine_that_would_pick_another_limit_is_found_out(tested_sample, monkeypatch):
    """Each evaluation replays against the limit that it cites, so only the whole road shows this."""
    monkeypatch.setattr(picking, "_choose", lambda *_arguments: engine.Reason.NO_LIMIT)
    assert faults_found() == [("software", "samples.sampleverdict", tested_sample.verdicts.get().pk)]


def test_a_parameter_that_was_edited_since_is_no_fault_of_the_software(order, analyst):
    enter(make_sample(order, by=analyst, requested=[]), {"atrazine": "0.3 ± 0.01"}, by=analyst, unit="µg/l")
    atrazine = Parameter.objects.get(slug="atrazine")
    atrazine.classes = ""
    atrazine.save()
    assert faults_found() == []


def test_a_check_that_release_0_1_0_kept_can_still_be_read(laboratory):
    listed = [{"harm": "edited", "kind": "samples.result", "record_id": 7, "name": "", "detail": "", "entry": None}]
    (fault,), _disagreements = listed_in(Verification(listed=listed))
    assert fault.message == "Changed outside the application: result 7."


def test_a_probability_that_differs_in_its_last_digit_is_no_disagreement(tested_sample):
    evaluation = lead_of(tested_sample, Evaluation)
    outputs = json.loads(evaluation.outputs)
    logged_as_if_honest(evaluation, outputs=to_text(outputs | {"risk": outputs["risk"] * (1 + 1e-14)}))
    findings = check_database()
    assert (findings.faults, findings.disagreements) == ([], [])


def test_the_command_takes_a_checkpoint_as_it_is_printed(report, capsys):
    grouped = " ".join(report.checkpoint[start : start + 4] for start in range(0, 16, 4)).upper()
    assert [main(["verify", "--checkpoint", each]) for each in (report.checkpoint, grouped)] == [0, 0]
    assert main(["verify", "--checkpoint", "0123456789abcdef"]) == 1
    assert "does not contain the checkpoint 0123456789abcdef" in capsys.readouterr().out
    assert [main(["verify", "--checkpoint", each]) for each in ("", "abc", "z" * 64)] == [2, 2, 2]


def test_the_checkpoint_of_an_earlier_check_shows_that_the_tail_was_cut(laboratory):
    user = make_user("late")
    verify()
    number = head().number
    behind_the_back(
        f"DELETE FROM trail_item WHERE entry_id = {number}",
        f"DELETE FROM trail_entry WHERE number = {number}",
        f"DELETE FROM accounts_user WHERE id = {user.pk}",
    )
    assert [verify()[0].passed, verify()[0].passed] == [False, False]


def test_the_outcome_is_kept_for_each_reader_in_their_language(auditor, analyst):
    behind_the_back(f"UPDATE accounts_user SET name = 'Forged\nPassed' WHERE id = {analyst.pk}")
    entries = Entry.objects.count()
    verify(by=auditor)
    (fault,), _none = listed_in(last_verification())
    assert "Changed outside the application: user “Forged Passed”" in fault.message
    with translation.override("pl"):
        assert fault.message.startswith("Zmieniono poza aplikacją")
    assert Entry.objects.count() == entries
    with pytest.raises(NotAllowed):
        verify(by=analyst)


def test_people_work_on_during_a_check_which_does_not_see_them(transactional_db, laboratory, monkeypatch):
    honest, before = database.trail_faults, head()

    def work():
        make_user("meanwhile")
        connection.close()

    def with_a_colleague(checkpoint):
        colleague = threading.Thread(target=work)
        colleague.start()
        colleague.join(20)
        assert not colleague.is_alive()
        return honest(checkpoint)

    monkeypatch.setattr(database, "trail_faults", with_a_colleague)
    findings = check_database()
    assert (findings.faults, findings.checkpoint) == ([], before.hash)
    assert head().number == before.number + 1
