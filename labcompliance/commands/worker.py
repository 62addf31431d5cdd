"""Run background jobs from a Celery broker."""

import argparse

from conformity.language import gettext as _
from conformity.refusal import Refusal
from labcompliance.startup import open_laboratory


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="labcompliance worker", description=__doc__, epilog="Start one worker for each processor core to be used."
    )
    parser.add_argument("--log-level", choices=["debug", "info", "warning"], default="info")
    options = parser.parse_args(arguments)
    open_laboratory()
    from django.conf import settings

    if not settings.CELERY_BROKER_URL:
        raise Refusal(
            _(
                "No worker is needed: without a broker, jobs run inside `labcompliance serve`. "
                "To use workers, set `CELERY_BROKER_URL` for the server and for each worker."
            )
        )
    from conformity.jobs.runner import THREADS
    from labcompliance.celery import app

    # Threads, because a forked child would inherit the sweep's connections and outlive a killed parent.
    worker = app.Worker(
        pool="threads",
        concurrency=THREADS,
        loglevel=options.log_level.upper(),
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return int(worker.exitcode or 0)
