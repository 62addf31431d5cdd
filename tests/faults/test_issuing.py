"""Issuing many reports under faults."""

import pytest
from django.urls import reverse

from conformity.jobs import services as jobs
from conformity.jobs.models import Job
from conformity.reports import services
from conformity.reports.models import Report
from conformity.reports.tasks import issue_many
from conformity.samples.models import Result
from tests.faults.outcomes import assert_reported_once
from tests.fixtures.processes import wait_until

pytestmark = pytest.mark.slow
REPORTS = 12


def wait_for_end(job):
    wait_until(lambda: not Job.objects.open().filter(pk=job.pk).exists())
    job.refresh_from_db()


@pytest.mark.parametrize("victim", ["server", "worker"])
def test_reports_are_numbered_without_gap_or_repeat_after_a_kill(victim, request, processes, reviewed, reviewer):
    if victim == "worker":
        request.getfixturevalue("broker")
    start = processes.serve if victim == "server" else lambda: processes.start("worker")
    samples = [reviewed() for _ in range(REPORTS)]
    signatures = [services.authorise(services.Draft([sample]), by=reviewer).pk for sample in samples]
    job, process = jobs.start(issue_many, by=reviewer, signatures=signatures), start()
    wait_until(Report.objects.exists)
    processes.kill(process)
    job.refresh_from_db()
    assert 0 < job.done < REPORTS
    assert_reported_once(samples[: job.done])

    start()
    wait_for_end(job)
    assert job.result["summary"] == f"Reports issued: {REPORTS} of {REPORTS}."
    assert_reported_once(samples)
    assert Result.objects.count() == REPORTS
    processes.assert_verified()


def test_a_job_that_always_fails_stops_after_three_tries_and_tells_its_owner(
    broker, processes, reviewed_sample, reviewer, client, tmp_path
):
    reviewer.email = "reviewer@laboratory.example"
    reviewer.save()
    signature = services.authorise(services.Draft([reviewed_sample]), by=reviewer).pk
    failing = jobs.start(issue_many, by=reviewer, signatures=[signature + 1])
    processes.start("worker", EMAIL_URL=f"filemail:///{tmp_path / 'mail'}")
    wait_for_end(failing)
    assert (failing.state, failing.attempts) == ("failed", 3)
    client.force_login(reviewer)
    assert "DoesNotExist" in client.get(reverse("jobs:detail", args=[failing.pk])).text
    (mail,) = wait_until(lambda: [text for file in tmp_path.glob("mail/*") if (text := file.read_text())])
    assert "To: reviewer@laboratory.example" in mail
    assert "DoesNotExist" in mail

    wait_for_end(jobs.start(issue_many, by=reviewer, signatures=[signature]))
    assert_reported_once([reviewed_sample])
    processes.assert_verified()
