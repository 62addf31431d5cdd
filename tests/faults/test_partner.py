"""An import that two processes share."""

import signal
from types import SimpleNamespace

import pytest

from conformity.imports import services, survey
from conformity.jobs import partner, second_process
from conformity.jobs.execution import run_until_done
from conformity.samples.models import Result, Sample
from tests.fixtures.imports import METALS, many_results
from tests.fixtures.processes import wait_until

pytestmark = pytest.mark.slow
SAMPLES = 12


@pytest.fixture
def share(processes, agreement, metals, analyst, monkeypatch):
    """Imports one sample a chunk, and gives the places of those that this process drafted itself."""
    for name, value in processes.variables.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(survey, "BATCH_RESULTS", len(METALS))
    monkeypatch.setattr(second_process.os, "cpu_count", lambda: 2)
    start, tell, draft, drafted = partner._Partner.__init__, partner._Partner.tell, survey._Chunks.draft, []

    def run(kill_after=None, how=signal.SIGKILL):
        def start_and_wait(self, *arguments):
            start(self, *arguments)
            wait_until(lambda: self.is_ready or self.process is None)

        def tell_and_kill(self, *words):
            tell(self, *words)
            if words == kill_after:
                self.process.send_signal(how)

        monkeypatch.setattr(partner._Partner, "__init__", start_and_wait)
        monkeypatch.setattr(partner._Partner, "tell", tell_and_kill)
        monkeypatch.setattr(survey._Chunks, "draft", lambda self, *span: drafted.append(span[0]) or draft(self, *span))
        job = run_until_done(services.import_file(many_results(SAMPLES), agreement, by=analyst).job)
        assert (job.state, job.done, job.result["counts"]["results"]) == ("done", *[SAMPLES * len(METALS)] * 2)
        samples = Sample.objects.order_by("pk")
        assert [(each.order_id, each.results.count()) for each in samples] == [
            (samples[0].order_id, len(METALS))
        ] * SAMPLES
        rows = [each.results.earliest("pk").source_row for each in samples]
        assert rows == sorted(rows)
        processes.assert_verified()
        return drafted

    return run


def test_the_partner_records_every_other_chunk_once_the_order_exists(share):
    assert share() == [0, 1, 3, 5, 7, 9, 11]


@pytest.mark.parametrize("moment", [(4, 5), ("write",)])
def test_what_a_killed_partner_leaves_is_done_by_the_first_process(share, moment):
    assert set(share(kill_after=moment)) >= set(range(4, SAMPLES))


def test_a_frozen_partner_is_given_up(share, monkeypatch):
    monkeypatch.setenv("LABCOMPLIANCE_JOB_LEASE", "4")
    assert set(share(kill_after=(4, 5), how=signal.SIGSTOP)) >= set(range(4, SAMPLES))


def test_what_a_library_prints_in_the_partner_is_no_signal(share, monkeypatch):
    monkeypatch.setattr(second_process, "_PROGRAM", f"print(1); print(2); print(3, end=''); {second_process._PROGRAM}")
    assert share() == [0, 1, 3, 5, 7, 9, 11]


def test_a_preview_records_nothing_though_its_upload_has_an_order(agreement, order, metals, analyst, monkeypatch):
    monkeypatch.setattr(survey, "BATCH_RESULTS", len(METALS))
    monkeypatch.setattr(survey, "can_share", lambda: True)
    monkeypatch.setattr(survey, "in_turns", lambda *_given: pytest.fail("The partner only records"))
    upload = services.upload_file(many_results(SAMPLES), agreement, by=analyst, order=order)
    assert run_until_done(upload.job).result["counts"]["results"] == SAMPLES * len(METALS)
    assert not Result.objects.exists()


def test_a_partner_that_cannot_be_started_is_done_without(share, monkeypatch):
    monkeypatch.setattr(second_process, "sys", SimpleNamespace(executable="no-such-program", path=[]))
    assert share() == list(range(SAMPLES))
