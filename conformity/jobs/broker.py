"""Celery, used for one thing: waking a worker. Imported only where a broker is configured."""

import logging
import os

from celery import Celery
from django.conf import settings
from django.db import connection

from conformity.jobs.execution import attempt

logger = logging.getLogger(__name__)


def _queue() -> str:
    return os.environ.get("LABCOMPLIANCE_QUEUE") or "labcompliance"


app = Celery("labcompliance", broker=settings.CELERY_BROKER_URL, fixups=[])
app.conf.update(
    task_default_queue=_queue(),
    task_acks_late=True,
    task_reject_on_worker_lost=True,
    task_ignore_result=True,
    task_publish_retry=False,
    broker_connection_timeout=2,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    # A job needs no broker once it runs, so losing the broker must not end it.
    worker_cancel_long_running_tasks_on_connection_loss=False,
)
IMPATIENT = {"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 2}


@app.task(name="labcompliance.run_job")  # type: ignore[untyped-decorator]
def run_job(pk: int) -> None:
    try:
        attempt(pk)
    finally:
        connection.close()


def send(pk: int) -> bool:
    """False if the broker is away. The job is safe in the database, and a sweep will send it again."""
    try:
        with app.connection_for_write(settings.CELERY_BROKER_URL, transport_options=IMPATIENT) as line:
            run_job.apply_async([pk], connection=line, queue=_queue())
    except Exception as error:  # Each transport raises errors of its own.
        logger.warning("Job %s waits for the broker: %s", pk, error)
        return False
    return True
