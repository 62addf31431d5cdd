import datetime as dt

import pytest
from django.db import DatabaseError, transaction

from conformity.clients.services import save_client
from conformity.contracts.services import register_order
from conformity.jobs.execution import run_until_done
from conformity.jobs.services import start
from conformity.refusal import NotAllowed, Refusal
from conformity.reports import selectors, services, typesetting
from conformity.reports.models import Report, Signature
from conformity.reports.services import Draft
from conformity.reports.tasks import issue_many
from conformity.samples.services import correct_result, retest_result, retract_result, revise_sample
from conformity.trail import clock
from conformity.trail.files import read_file
from conformity.trail.selectors import history
from tests.fixtures.catalog import make_method
from tests.fixtures.integrity import faults_found
from tests.fixtures.people import at_once, make_user
from tests.fixtures.processes import wait_until
from tests.fixtures.reports import make_report, text_of
from tests.fixtures.samples import have_reviewed


def running_numbers():
    return sorted(int(number[-4:]) for number in Report.objects.values_list("number", flat=True))


def test_a_preview_is_marked_and_takes_no_number(reviewed_sample):
    text = text_of(services.preview(Draft([reviewed_sample])).pdf())
    assert "DRAFT" in text and "Not authorised" in text and "R-20" not in text


def test_issuing_is_refused_with_every_reason(tested_sample, laboratory, reviewer):
    laboratory.address = ""
    laboratory.save()
    with pytest.raises(Refusal) as refusal:
        make_report([tested_sample], by=reviewer)
    address, review = refusal.value.reasons
    assert "address is missing" in address and "not reviewed: Lead, Cadmium" in review
    assert not Signature.objects.exists()


def test_a_subject_may_be_all_that_describes_a_sample(reviewed, customer, analyst, reviewer):
    order = register_order(customer, by=analyst, statement_requested=False)
    assert "Drinking water" in text_of(make_report([reviewed(order=order, description="")], by=reviewer))
    with pytest.raises(Refusal, match="neither a description nor a sampling point"):
        make_report([reviewed(order=order, description="", subject="other")], by=reviewer)


def test_only_a_signatory_authorises(reviewed_sample, manager):
    for user in (manager, make_user("deputy", "reviewer")):
        with pytest.raises(NotAllowed):
            make_report([reviewed_sample], by=user)


def test_a_report_rests_on_the_trail_and_never_changes(report, reviewed_sample, customer, manager):
    assert [entry.action for entry in history([report, report.signature])] == ["report.authorised", "report.issued"]
    assert report.items.get().verdict == reviewed_sample.verdicts.last()
    assert faults_found(report.checkpoint) == []
    issued = read_file(report.pdf)
    customer.name = "Renamed"
    save_client(customer, by=manager)
    assert read_file(Report.objects.get().pdf) == issued
    with pytest.raises(DatabaseError), transaction.atomic():
        Report.objects.update(content="{}")


def test_only_what_was_authorised_is_issued(reviewed_sample, reviewer, correct_lead):
    seen = services.preview(Draft([reviewed_sample])).digest
    signature = services.authorise(Draft([reviewed_sample]), by=reviewer, digest=seen)
    assert list(selectors.awaiting_issue()) == [signature]
    # It prints as 9.2 ± 1.4, just as before.
    correct_lead(reviewed_sample, "9.21")
    with pytest.raises(Refusal, match="changed after the report was authorised"):
        services.issue(signature, by=reviewer)
    with pytest.raises(Refusal, match="no longer as it was previewed"):
        services.authorise(Draft([reviewed_sample]), by=reviewer, digest=seen)


def test_an_amendment_cites_the_original_and_shows_the_change(report, reviewed_sample, reviewer, correct_lead):
    assert not selectors.outdated_reports() and not selectors.ready_samples()
    correct_lead(reviewed_sample, "2.0")
    assert list(selectors.outdated_reports()) == [report]
    with pytest.raises(Refusal, match="already on report"):
        make_report([reviewed_sample], by=reviewer)
    with pytest.raises(Refusal, match="reason"):
        services.authorise_and_issue(Draft.amending(report), by=reviewer)
    amendment = services.authorise_and_issue(Draft.amending(report, "A typing slip"), by=reviewer)
    text = text_of(amendment)
    assert f"amends and replaces report {report.number}" in text and "Reason: A typing slip" in text
    assert "9.2 ± 1.4 µg/l (k = 2) 2.00 ± 0.30 µg/l (k = 2)" in text and "Conditionally conforms Conforms" in text
    assert (Report.objects.get(pk=report.pk).standing, amendment.standing) == ("amended", "current")
    assert running_numbers() == [1, 2] and not selectors.outdated_reports()


def test_an_amendment_tells_two_forms_of_one_parameter_apart(reviewed, manager, analyst, reviewer):
    make_method(
        manager, [{"parameter": slug, "unit": "mg/l"} for slug in ("nitrate", "nitrate-as-n")], analysts=[analyst]
    )
    sample = reviewed({"nitrate": "12.0 ± 1.2", "nitrate-as-n": "2.71 ± 0.27"})
    original = make_report([sample], by=reviewer)
    assert "replicate" not in text_of(original)
    correct_result(sample.results.get(parameter__slug="nitrate"), by=analyst, reason="Misread", text="13.0 ± 1.3")
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    amended = services.authorise_and_issue(Draft.amending(original, "Misread"), by=reviewer)
    changes = [(each["before"][:4], each["after"][:4]) for each in amended.data["amendment"]["changes"]]
    assert changes == [("12.0", "13.0")]


def test_a_withdrawn_report_frees_its_samples_and_is_cited(report, reviewed_sample, reviewer):
    services.withdraw(report, by=reviewer, reason="Wrong language")
    assert list(selectors.ready_samples()) == [reviewed_sample]
    assert f"withdrawn report {report.number}" in text_of(make_report([reviewed_sample], by=reviewer))
    with pytest.raises(Refusal, match="already"):
        services.withdraw(report, by=reviewer, reason="Again")


def test_a_failed_issue_gives_its_number_back(reviewed_sample, reviewer, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(typesetting, "to_pdf", lambda *given: 1 / 0)
        make_report([reviewed_sample], by=reviewer)
    make_report([reviewed_sample], by=reviewer)
    assert running_numbers() == [1]


def test_the_number_follows_the_laboratorys_calendar(reviewed_sample, reviewer):
    with clock.stopped_at(dt.datetime(2040, 12, 31, 23, 30, tzinfo=dt.UTC)):
        report = make_report([reviewed_sample], by=reviewer)
    assert (report.number, report.issued_on) == ("R-2041-0001", dt.date(2041, 1, 1))


def test_people_who_issue_at_once_leave_no_gap_or_repeat(transactional_db, reviewed, reviewer):
    first, second = reviewed(), reviewed()
    outcomes = at_once(*(lambda each=each: make_report([each], by=reviewer) for each in (first, second, first)))
    assert sum(isinstance(outcome, Refusal) for outcome in outcomes) == 1
    assert running_numbers() == [1, 2]


def test_a_batch_passes_over_what_changed(reviewed, reviewer, correct_lead):
    samples = [reviewed() for _ in range(3)]
    signatures, _refused = services.authorise_many([Draft([sample]) for sample in samples], by=reviewer)
    correct_lead(samples[1], "3")
    job = run_until_done(start(issue_many, by=reviewer, signatures=[each.pk for each in signatures]))
    assert "2 of 3" in job.result["summary"] and "Authorise it again" in job.result["summary"]
    assert running_numbers() == [1, 2]


@pytest.mark.slow
def test_a_worker_killed_in_a_batch_leaves_no_gap_or_repeat(processes, broker, reviewed, reviewer):
    signatures, _refused = services.authorise_many([Draft([reviewed()]) for _ in range(12)], by=reviewer)
    job = start(issue_many, by=reviewer, signatures=[each.pk for each in signatures])
    worker = processes.start("worker")
    wait_until(Report.objects.exists)
    processes.kill(worker)
    assert Report.objects.count() < 12
    processes.start("worker")
    wait_until(lambda: job.refresh_from_db() or job.state == "done")
    assert running_numbers() == list(range(1, 13))
    assert faults_found() == []


def test_a_result_that_could_not_be_judged_is_issued_only_from_its_preview(reviewed, reviewer):
    draft = Draft([reviewed({"lead": "25"}, entry={"unit": "mg/kg"})])
    with pytest.raises(Refusal, match="No verdict for: Lead"):
        services.authorise(draft, by=reviewer)
    assert services.authorise_and_issue(draft, by=reviewer, digest=services.preview(draft).digest)


def test_an_obstacle_names_a_remedy_that_is_open(reviewed_sample, analyst, reviewer):
    def obstacles():
        return " ".join(services.preview(Draft([reviewed_sample])).obstacles)

    def receive(receipt):
        revise_sample(reviewed_sample, by=analyst, reason="Seen late", receipt=receipt, receipt_note="Leak")

    awaited = retest_result(reviewed_sample.results.get(parameter__slug="lead"), by=analyst, reason="Drift")
    assert "awaited for: Lead" in obstacles() and "submitted" not in obstacles()
    receive("rejected")
    assert "changes its state on receipt" in obstacles()
    receive("deviation")
    retract_result(awaited, by=analyst, reason="Leak")
    have_reviewed([reviewed_sample], analyst=analyst, reviewer=reviewer)
    receive("rejected")
    assert not obstacles()
