import datetime as dt

import pytest
from django.urls import reverse
from django.utils import timezone

from conformity.jobs.models import Job, State


@pytest.fixture
def job(analyst, client):
    client.force_login(analyst)
    return Job.objects.create(kind="test.work", title="<b>May</b>", owner=analyst, language="en", done=1, total=4)


def test_an_open_job_shows_its_bar_and_reloads_the_page_when_it_ends(client, job):
    page = client.get(job.get_absolute_url()).text
    assert '<progress max="100" value="25"' in page
    assert "&lt;b&gt;May&lt;/b&gt;" in page
    progress = reverse("jobs:progress", args=[job.pk])
    assert "HX-Refresh" not in client.get(progress)
    Job.objects.update(state=State.DONE)
    assert client.get(progress)["HX-Refresh"] == "true"


def test_a_job_that_nobody_takes_says_whom_to_ask(client, job):
    Job.objects.update(due_at=timezone.now() - dt.timedelta(minutes=10))
    assert "check the workers and the broker" in client.get(job.get_absolute_url()).text


def test_the_owner_cancels_and_resumes_from_the_page(client, job):
    page = client.post(reverse("jobs:cancel", args=[job.pk]), {"next": "//elsewhere.example/"})
    assert page.url == job.get_absolute_url()
    assert "It stopped at 25 per cent" in client.get(page.url).text
    assert client.post(reverse("jobs:resume", args=[job.pk]), {"next": "/jobs/"}).url == "/jobs/"
    assert Job.objects.get().state == State.WAITING


def test_an_auditor_reads_jobs_but_cannot_cancel_one(client, job, auditor):
    client.force_login(auditor)
    assert "Cancel the job" not in client.get(job.get_absolute_url()).text
    assert client.post(reverse("jobs:cancel", args=[job.pk])).status_code == 403


def test_the_list_says_why_a_job_failed(client, job):
    Job.objects.update(state=State.FAILED, error="The disk is full.")
    assert "The disk is full." in client.get(reverse("jobs:list")).text
