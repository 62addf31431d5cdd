"""The Celery application as a worker needs it: Django started, and the sweep running beside the tasks."""

from celery import signals

from labcompliance.startup import start_django

start_django()

from conformity.jobs import runner, runs  # noqa: E402
from conformity.jobs.broker import app  # noqa: E402

__all__ = ["app"]


signals.worker_ready.connect(lambda **_: runner.start_sweep(), weak=False)
# The runs hand their jobs back when they see this.
signals.worker_shutting_down.connect(lambda **_: runs.stopping.set(), weak=False)
