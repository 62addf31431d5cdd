"""Getting due jobs to whoever runs them: a Celery worker, or threads inside the server."""

import logging
import threading
from collections.abc import Callable

from django.conf import settings
from django.db import connection
from django.db.models import Q
from django.db.models.functions import Now

from conformity.accounts.models import Laboratory
from conformity.jobs import timing
from conformity.jobs.execution import attempt
from conformity.jobs.kinds import KINDS
from conformity.jobs.models import Job
from conformity.jobs.runs import stopping
from conformity.trail import clock

logger = logging.getLogger(__name__)

#: Two, so that a short job need not wait for the end of a long one.
THREADS = 2
_work_waits = threading.Event()


def wake(pk: int) -> bool:
    if not settings.CELERY_BROKER_URL:
        _work_waits.set()
        return True
    from conformity.jobs import broker

    sent = broker.send(pk)
    if sent:
        Job.objects.due().filter(pk=pk).update(woken_at=Now())
    return sent


def sweep() -> None:
    """Tell the broker again of jobs that are due but that no worker has taken, at most once in a lease each."""
    start_periodic()
    forgotten = Job.objects.due().filter(Q(woken_at=None) | Q(woken_at__lte=Now() - timing.lease()))
    for pk in list(forgotten.order_by("pk").values_list("pk", flat=True)):
        if not wake(pk):
            return


def start_periodic() -> None:
    for kind in KINDS.values():
        if kind.every:
            period = int(clock.now().timestamp() // kind.every.total_seconds())
        elif kind.once_for:
            period = kind.once_for()
        else:
            continue
        Job.objects.get_or_create(
            kind=kind.code, period=period, defaults={"language": lambda: Laboratory.get().language}
        )


def run_due() -> None:
    """Run jobs in this thread, oldest first, until none is due."""
    while not stopping.is_set() and (pk := Job.objects.due().order_by("pk").values_list("pk", flat=True).first()):
        attempt(pk)


def start_runner() -> None:
    """Run jobs on threads of this process for as long as it lives, unless a broker's workers do."""
    if not settings.CELERY_BROKER_URL:
        for _ in range(THREADS):
            _repeat(start_periodic, run_due)


def start_sweep() -> None:
    _repeat(sweep)


def _repeat(*duties: Callable[[], None]) -> None:
    def loop() -> None:
        while not stopping.is_set():
            _work_waits.clear()
            try:
                for duty in duties:
                    duty()
            except Exception:
                logger.exception("Jobs could not be looked after; trying again shortly")
                connection.close()
            _work_waits.wait(timing.sweep_interval().total_seconds())

    threading.Thread(target=loop, name="jobs", daemon=True).start()
