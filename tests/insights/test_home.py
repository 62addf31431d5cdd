import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import Role
from conformity.audits import services as audits
from conformity.audits.models import Backup, Verification
from conformity.audits.verification.services import verify
from conformity.catalog import services as catalog
from conformity.contracts import services as contracts
from conformity.insights.home import queues
from conformity.jobs.models import Job
from conformity.samples import services as samples
from conformity.trail import clock
from tests.fixtures.contracts import have_accepted, make_agreement, make_client
from tests.fixtures.people import make_user
from tests.fixtures.reports import make_report
from tests.fixtures.samples import make_sample


@pytest.fixture
def home(client):
    def of(user):
        client.force_login(user)
        return client.get("/")

    return of


@pytest.fixture
def waiting(home):
    return lambda user: {each.title: [item.label for item in each.items] for each in home(user).context["queues"]}


def test_a_procedure_waits_for_the_reviewer_and_then_for_the_manager(waiting, draft_procedure, manager, reviewer):
    catalog.prepare_procedure(draft_procedure, by=manager)
    assert (waiting(manager), list(waiting(reviewer))) == ({}, ["Procedure to review"])
    catalog.review_procedure(draft_procedure, by=reviewer)
    assert (list(waiting(manager)), waiting(reviewer)) == (["Procedure to approve"], {})


def test_an_agreement_waits_for_the_manager_until_it_is_renewed(waiting, customer, drinking_water, procedure, manager):
    soon = clock.now().date() + dt.timedelta(days=20)
    agreement = make_agreement(customer, drinking_water, by=manager, in_force=False, valid_to=soon)
    assert list(waiting(manager)) == ["Agreements not yet sent"]
    have_accepted(agreement, by=manager)
    assert list(waiting(manager)) == ["Agreements accepted by the client"]
    contracts.put_in_force(agreement, by=manager)
    assert list(waiting(manager)) == ["Agreements about to expire"]
    contracts.send_agreement(contracts.new_version(agreement, by=manager, reason="Renewal"), by=manager)
    assert list(waiting(manager)) == ["Agreements awaiting an answer"]


def test_a_sample_passes_from_one_persons_page_to_the_next(home, waiting, tested_sample, analyst, reviewer):
    one = [tested_sample.number]
    assert (waiting(analyst), waiting(reviewer)) == ({"Samples waiting for results": one}, {})
    samples.submit_results([tested_sample], by=analyst)
    assert (waiting(analyst), waiting(reviewer)) == ({}, {"Results to review": one})
    samples.review_results([tested_sample], by=reviewer)
    assert waiting(reviewer) == {"Samples ready for a report": one}
    report = make_report([tested_sample], by=reviewer)
    assert "Nothing is waiting for you" in home(reviewer).text
    samples.correct_result(tested_sample.results.first(), by=analyst, reason="Misread", text="2.9")
    assert waiting(reviewer) == {"Reports whose samples have changed": [report.number]}
    assert f'class="button primary" href="{report.get_absolute_url()}"' in home(reviewer).text


def test_due_and_blocked_samples_come_first(waiting, order, laboratory, manager, analyst):
    due, _later = (make_sample(order, by=analyst, due_on=laboratory.today() + dt.timedelta(days)) for days in (1, 9))
    uncovered = contracts.register_order(make_client(manager, "NEW"), by=analyst, statement_requested=True)
    blocked = make_sample(uncovered, by=analyst)
    first = [("Samples due or overdue", [due.number]), ("Samples waiting for an agreement", [blocked.number])]
    assert list(waiting(analyst).items())[:2] == list(waiting(manager).items()) == first


def test_failures_and_exceptions_show_for_thirty_days(waiting, history, measure, customer, auditor, manager, analyst):
    order = contracts.register_order(customer, by=analyst, statement_requested=False)
    measure("1.0", order=order)
    contracts.request_statement(order, by=manager, reason="The client rang")
    found = waiting(auditor)
    assert found["Samples that do not conform, last 30 days"] == [history[5].number]
    assert found["Samples that conditionally do not conform, last 30 days"] == [history[4].number]
    assert order.number in found["Exceptions, last 30 days"]
    with clock.stopped_at(clock.now() + dt.timedelta(days=31)):
        assert queues.queues_of(auditor, Laboratory.get()) == []


def test_a_correction_that_turns_a_fail_into_a_pass_is_among_the_exceptions(waiting, measure, auditor, analyst):
    [sample] = measure("12.5")
    samples.correct_result(sample.results.get(), by=analyst, reason="Misread", text="1.25")
    assert waiting(auditor)["Exceptions, last 30 days"] == [sample.number]


def test_a_failed_job_shows_to_its_owner_and_the_manager(waiting, manager, analyst, reviewer):
    Job.objects.create(kind="insights.what-if", owner=analyst, state="failed", finished_at=clock.now())
    assert waiting(analyst) == waiting(manager) == {"Jobs that failed": ["What if"]}
    assert waiting(reviewer) == {}


def test_an_old_backup_and_the_last_verification_are_told(home, administrator, analyst):
    Backup.objects.create(at=clock.now() - dt.timedelta(days=8), name="old.zip", size=1, is_encrypted=False)
    assert "more than a week old" in home(administrator).text
    assert "not been verified" in home(administrator).text
    verify()
    assert "found the records intact" in home(administrator).text
    Verification.objects.update(fault_count=1)
    assert "differ from the audit trail" in home(administrator).text
    assert home(analyst).context["notices"] == []


def test_more_records_cost_no_more_queries_and_are_not_all_counted(client, report, history, measure, monkeypatch):
    client.force_login(make_user("everyone", *Role))
    pages = [reverse(f"insights:{name}") for name in ("home", "review", "trends")] + ["/search/?q=-00"]

    def queries(page):
        client.get(page)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(page).status_code == 200
        return [each["sql"] for each in captured]

    before = [len(queries(page)) for page in pages]
    measure("1", "9.5", "11", "20", "<0.5")
    assert [len(queries(page)) for page in pages] == before
    assert all("LIMIT" in each and "COUNT(" not in each for each in queries("/") if "samples_" in each)
    monkeypatch.setattr(queues, "MOST_COUNTED", 10)
    assert ">10+</span>" in client.get("/").text


def test_a_finding_waits_for_the_manager_until_it_is_answered(home, waiting, manager, auditor):
    finding = audits.record_finding(None, by=auditor, grade="observation", text="The procedure is not on the website.")
    assert waiting(manager) == {"Findings awaiting an answer": [str(finding)]}
    assert (home(manager).context["next_queue"].action, home(auditor).context["next_queue"]) == (
        "Answer the finding",
        None,
    )
    audits.answer_finding(finding, by=manager, text="It is now.")
    assert waiting(manager) == {}
