import datetime as dt
import errno

import pytest
from django.db import connection
from django.utils import timezone, translation

from conformity.accounts.models import User
from conformity.jobs import runner, runs, services
from conformity.jobs.execution import attempt, run_until_done
from conformity.jobs.kinds import KINDS, kind
from conformity.jobs.models import Job, State
from conformity.refusal import NotAllowed, Refusal
from conformity.trail import clock
from conformity.trail.models import Entry
from tests.fixtures.people import at_once
from tests.fixtures.processes import wait_until


@pytest.fixture
def declare(monkeypatch):
    monkeypatch.setenv("LABCOMPLIANCE_JOB_LEASE", "60")
    monkeypatch.setattr("conformity.jobs.timing.pause_after", lambda attempts: dt.timedelta(0))
    others = dict(KINDS)
    KINDS.clear()
    yield lambda work, **options: kind("test.work", "Test work", **options)(work)
    KINDS.clear()
    KINDS.update(others)


def adding_users(before_chunk=lambda run, number: None):
    def work(run):
        for number in range(run.cursor or 0, 5):
            before_chunk(run, number)
            with run.chunk(done=number + 1, total=5, cursor=number + 1):
                User.objects.create(username=f"added-{number}")
        return {"summary": "Five added."}

    return work


def added():
    return User.objects.filter(username__startswith="added-").count()


def let_lease_run_out(job):
    Job.objects.filter(pk=job.pk).update(due_at=timezone.now() - dt.timedelta(seconds=1))


def test_a_job_runs_as_its_owner_in_their_language_and_the_laboratorys_zone(declare, analyst):
    def work(run):
        User.objects.create(username=run.arguments["name"])
        return {"language": translation.get_language(), "zone": timezone.get_current_timezone_name()}

    analyst.language = "pl"
    job = run_until_done(services.start(declare(work), by=analyst, name="new"))
    assert (job.state, job.result) == (State.DONE, {"language": "pl", "zone": "Europe/Belgrade"})
    entry = Entry.objects.latest("number")
    assert (entry.actor, entry.channel) == ("analyst", "job")


def test_a_chunk_that_fails_leaves_neither_its_writes_nor_its_progress(declare, analyst):
    def work(run):
        with run.chunk(done=1, cursor=1):
            User.objects.create(username="added-0")
            raise ValueError

    job = services.start(declare(work), by=analyst)
    attempt(job.pk)
    job.refresh_from_db()
    assert (job.state, job.done, job.cursor, added()) == (State.WAITING, 0, None, 0)


def test_a_job_that_keeps_getting_further_is_not_given_up(declare, analyst):
    stumbled = set()

    def stumble_once(run, number):
        if number not in stumbled:
            stumbled.add(number)
            raise ConnectionError

    job = run_until_done(services.start(declare(adding_users(stumble_once)), by=analyst))
    assert (job.state, job.error, added()) == (State.DONE, "", 5)


def test_a_job_that_always_fails_stops_after_three_tries_and_tells_its_owner(declare, analyst, settings, mailoutbox):
    settings.EMAIL_CONFIGURED = True
    User.objects.filter(pk=analyst.pk).update(email="analyst@laboratory.example")
    tries = []

    def work(run):
        tries.append(1)
        raise OSError(errno.ENOSPC, "No space left on device")

    job = run_until_done(services.start(declare(work), by=analyst, title="two\nlines"))
    assert (job.state, len(tries)) == (State.FAILED, 3)
    assert "disk is full" in job.error
    assert [(mail.to, mail.body) for mail in mailoutbox] == [(["analyst@laboratory.example"], job.error)]


def test_a_job_that_starts_over_and_fails_at_the_same_place_stops(declare, analyst):
    def work(run):
        run.progress(1, 3)
        run.progress(2, 3)
        raise ValueError("always")

    job = run_until_done(services.start(declare(work), by=analyst))
    assert job.state == State.FAILED
    assert "ValueError: always" in job.error


def test_a_refusal_is_not_tried_again(declare, analyst):
    def work(run):
        raise Refusal("The agreement has ended.")

    job = run_until_done(services.start(declare(work), by=analyst))
    assert (job.state, job.attempts, job.error) == (State.FAILED, 1, "The agreement has ended.")


def test_a_job_that_kills_every_worker_is_given_up(declare, analyst):
    job = services.start(declare(adding_users()), by=analyst)
    for _ in range(3):
        assert runs.Run.claim(job.pk)
        let_lease_run_out(job)
    assert run_until_done(job).state == State.FAILED
    assert "stopped each time" in job.error


def test_a_worker_that_lost_its_lease_cannot_write(declare, analyst):
    job = services.start(declare(adding_users()), by=analyst)
    stale = runs.Run.claim(job.pk)
    assert runs.Run.claim(job.pk) is None
    let_lease_run_out(job)
    assert runs.Run.claim(job.pk)
    with pytest.raises(runs.Interrupted), stale.chunk(done=1):
        User.objects.create(username="added-stale")
    assert added() == 0
    assert not stale.release(State.DONE)


def test_a_cancelled_job_keeps_its_whole_chunks_and_can_carry_on(declare, analyst):
    moments = [2]

    def cancel_once(run, number):
        if number in moments:
            moments.clear()
            services.cancel(Job.objects.get(), by=analyst)

    job = run_until_done(services.start(declare(adding_users(cancel_once)), by=analyst))
    assert (job.state, job.percent, added()) == (State.CANCELLED, 40, 2)
    services.resume(job, by=analyst)
    assert (run_until_done(job).state, added()) == (State.DONE, 5)
    with pytest.raises(Refusal, match="already ended"):
        services.cancel(job, by=analyst)


def test_the_quality_manager_may_cancel_a_colleagues_job_but_not_restart_it(declare, analyst, reviewer, manager):
    job = services.start(declare(adding_users()), by=analyst)
    with pytest.raises(NotAllowed):
        services.cancel(job, by=reviewer)
    services.cancel(job, by=manager)
    with pytest.raises(NotAllowed):
        services.resume(job, by=manager)


def test_a_process_that_shuts_down_hands_its_job_back(declare, analyst):
    job = services.start(declare(adding_users(lambda run, number: number == 3 and runs.stopping.set())), by=analyst)
    try:
        runner.run_due()
    finally:
        runs.stopping.clear()
    assert (Job.objects.due().get(pk=job.pk).state, added()) == (State.WAITING, 3)


def test_a_periodic_kind_runs_once_in_each_period(declare, laboratory):
    declare(lambda run: None, every=dt.timedelta(days=1))
    for day, hour in [(1, 8), (1, 20), (2, 8)]:
        with clock.stopped_at(dt.datetime(2026, 3, day, hour, tzinfo=dt.UTC)):
            runner.start_periodic()
    runner.run_due()
    assert list(Job.objects.values_list("state", "owner")) == [(State.DONE, None)] * 2


def test_workers_woken_together_run_a_job_once(declare, analyst, transactional_db):
    job = services.start(declare(adding_users()), by=analyst)
    assert sorted(at_once(*[lambda: attempt(job.pk)] * 4)) == [False, False, False, True]
    assert added() == 5


def test_a_long_computation_keeps_its_lease(declare, analyst, transactional_db, monkeypatch):
    monkeypatch.setenv("LABCOMPLIANCE_JOB_LEASE", "0.4")

    def work(run):
        wait_until(lambda: Job.objects.get().due_at > run.job.due_at, seconds=20)

    assert run_until_done(services.start(declare(work), by=analyst)).state == State.DONE


@pytest.mark.postgresql_only
def test_a_dropped_database_connection_costs_one_chunk(declare, analyst, transactional_db):
    moments = [2]

    def drop_once(run, number):
        if number in moments:
            moments.clear()
            connection.cursor().execute("SELECT pg_terminate_backend(pg_backend_pid())")

    job = run_until_done(services.start(declare(adding_users(drop_once)), by=analyst))
    assert (job.state, added()) == (State.DONE, 5)
