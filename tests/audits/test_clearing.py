"""A check that two processes share finds what one finds."""

import pytest

from conformity.audits.verification import clearing, database
from conformity.audits.verification.verdicts import VerdictCheck
from conformity.jobs import second_process
from conformity.samples.models import Sample
from tests.fixtures.imports import import_results, many_results
from tests.fixtures.integrity import behind_the_back, faults_found
from tests.fixtures.processes import wait_until

pytestmark = pytest.mark.slow


@pytest.fixture
def samples(processes, agreement, metals, analyst):
    import_results(many_results(8), agreement, analyst)
    return list(Sample.objects.order_by("pk").values_list("pk", flat=True))


@pytest.fixture
def replayed(processes, monkeypatch):
    """The samples that this process replays itself, one to a batch, after the second has had its turn."""
    for name, value in processes.variables.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(database, "SAMPLES_AT_ONCE", 1)
    monkeypatch.setattr(second_process.os, "cpu_count", lambda: 2)
    replay, own = VerdictCheck._of_samples, []

    class Finished(second_process.SecondProcess):
        def _listen(self, opening):
            super()._listen(opening)
            self.is_over = True

    def finished(*arguments):
        second = Finished(*arguments)
        wait_until(lambda: hasattr(second, "is_over"))
        return second

    monkeypatch.setattr(clearing, "SecondProcess", finished)
    monkeypatch.setattr(VerdictCheck, "_of_samples", lambda self, ids: own.extend(ids) or replay(self, ids))
    return own


def test_only_what_the_second_process_did_not_clear_is_replayed_again(samples, replayed):
    """That sample has 6.5 µg/l of cadmium, against a limit of 5."""
    behind_the_back(f"UPDATE samples_sample SET verdict = 'pass' WHERE id = {samples[5]}")
    assert faults_found() == [("summary", "samples.sample", samples[5])]
    assert replayed == [samples[5]]


def test_a_second_process_on_another_database_clears_nothing(samples, replayed, monkeypatch):
    monkeypatch.setattr(clearing, "_address", lambda: ["a copy"])
    assert faults_found() == []
    assert replayed == samples
