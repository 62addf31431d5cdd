"""The Celery application as a worker needs it: Django started, and the sweep running beside the tasks."""

from typing import Any

from celery import signals

from labcompliance.startup import start_django

start_django()

from conformity.jobs import runner, runs  # noqa: E402
from conformity.jobs.broker import app  # noqa: E402

__all__ = ["app"]


@signals.worker_ready.connect
def _start_sweep(**_: Any) -> None:
    runner.start_sweep()


@signals.worker_shutting_down.connect
def _hand_jobs_back(**_: Any) -> None:
    runs.stopping.set()
