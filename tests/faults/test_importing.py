"""An import under faults. Each ends with every result on record once, in whole samples, and verified."""

import signal

import pytest
from django.db import connection
from django.db.models import Count

from conformity.imports import services, survey
from conformity.jobs import services as jobs
from conformity.jobs.execution import attempt, run_until_done
from conformity.jobs.models import Job
from conformity.jobs.runner import wake
from conformity.samples.models import Result, Sample
from tests.fixtures.imports import METALS, many_results
from tests.fixtures.processes import free_port, wait_until

pytestmark = pytest.mark.slow
#: Enough for two whole chunks and a short one, so that a fault can strike between the first and the last.
MANY, FEW = 2 * survey.BATCH_RESULTS // len(METALS) + 10, 10


@pytest.fixture
def start(processes, agreement, metals, analyst):
    return lambda samples: services.import_file(many_results(samples), agreement, by=analyst).job


def under_way():
    wait_until(lambda: Job.objects.filter(kind="imports.record", done__gt=0).exists())


def assert_whole_samples():
    assert set(Sample.objects.annotate(count=Count("results")).values_list("count", flat=True)) == {len(METALS)}


def assert_cut_short(job):
    job.refresh_from_db()
    assert 0 < Result.objects.count() == job.done < job.total
    assert_whole_samples()


def assert_finishes(job, samples, processes):
    wait_until(lambda: not Job.objects.open().filter(pk=job.pk).exists())
    job.refresh_from_db()
    assert (job.state, job.error) == ("done", "")
    assert job.result["counts"]["results"] == Result.objects.count() == samples * len(METALS)
    assert_whole_samples()
    processes.assert_verified()


@pytest.mark.parametrize("broker", ["redis", "rabbitmq"], indirect=True)
def test_a_worker_is_woken_through_the_broker(broker, start, processes):
    job = start(FEW)
    # With so long a lease the sweep does not send the job again, so only the first message can have woken it.
    processes.start("worker", LABCOMPLIANCE_JOB_LEASE="3600")
    assert_finishes(job, FEW, processes)


def test_another_worker_finishes_for_one_that_was_killed(broker, start, processes):
    job, worker = start(MANY), processes.start("worker")
    under_way()
    processes.kill(worker)
    assert_cut_short(job)
    processes.start("worker")
    assert_finishes(job, MANY, processes)


def test_a_worker_that_is_asked_to_stop_hands_its_job_back(broker, start, processes):
    job, worker = start(MANY), processes.start("worker")
    under_way()
    worker.send_signal(signal.SIGTERM)
    assert worker.wait(60) == 0
    assert_cut_short(job)
    assert job.state == "waiting"
    assert_finishes(run_until_done(job), MANY, processes)


def test_a_server_that_was_killed_finishes_after_its_restart(start, processes):
    job, server = start(MANY), processes.serve()
    under_way()
    processes.kill(server)
    assert_cut_short(job)
    processes.serve()
    assert_finishes(job, MANY, processes)


@pytest.mark.sqlite_only
def test_a_job_sent_while_the_broker_is_down_is_swept_up(broker, start, processes, settings, monkeypatch, caplog):
    with monkeypatch.context() as down:
        settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{free_port()}/0"
        down.setenv("CELERY_BROKER_URL", settings.CELERY_BROKER_URL)
        job = start(FEW)
    assert "waits for the broker" in caplog.text
    processes.start("worker")
    assert_finishes(job, FEW, processes)


@pytest.mark.sqlite_only
def test_a_job_whose_message_was_lost_is_swept_up(broker, start, processes):
    job = start(FEW)
    assert broker.empty() == 1
    processes.start("worker")
    assert_finishes(job, FEW, processes)


def test_a_job_delivered_several_times_to_two_workers_runs_once(broker, start, processes):
    job = start(MANY)
    assert all(wake(job.pk) for _ in range(3))
    for _ in range(2):
        processes.start("worker")
    assert_finishes(job, MANY, processes)


@pytest.mark.postgresql_only
def test_a_worker_outlives_its_database_connections(broker, start, processes):
    job = start(MANY)
    processes.start("worker")
    under_way()
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid() AND backend_type = 'client backend'"
        )
        assert cursor.rowcount > 0
    assert_finishes(job, MANY, processes)


@pytest.mark.sqlite_only
def test_a_full_disk_stops_an_import_with_its_cause_until_there_is_room(start, processes, analyst):
    job = start(MANY)
    with connection.cursor() as cursor:
        (pages,), (free,) = (cursor.execute(f"PRAGMA {name}").fetchone() for name in ("page_count", "freelist_count"))
        cursor.execute("VACUUM")
        cursor.execute(f"PRAGMA max_page_count = {pages - free + 1200}")
    run_until_done(job)
    assert (job.state, attempt(job.pk)) == ("failed", False)
    assert "disk is full" in job.error
    assert_cut_short(job)
    connection.close()
    jobs.resume(job, by=analyst)
    assert_finishes(run_until_done(job), MANY, processes)


@pytest.mark.sqlite_only
def test_a_worker_without_a_broker_says_that_it_is_not_needed(processes, laboratory):
    ended = processes.run("worker")
    assert ended.returncode == 2
    assert "CELERY_BROKER_URL" in ended.stderr
