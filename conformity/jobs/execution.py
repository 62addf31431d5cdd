"""Carrying a job out: the same in a Celery worker, inside the server and inside a command."""

import logging
import time

from django.conf import settings
from django.core.mail import send_mail
from django.db import Error, connection
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from conformity.jobs import timing
from conformity.jobs.kinds import KINDS
from conformity.jobs.models import Job, State
from conformity.jobs.runs import Interrupted, Run
from conformity.pages.errors import outage_in_words
from conformity.refusal import Refusal
from conformity.trail import clock

logger = logging.getLogger(__name__)


def attempt(pk: int, preloaded: object = None) -> bool:
    """Try a job once. False if it is not due, which makes a second message about it harmless."""
    run = Run.claim(pk)
    if run is None:
        return False
    run.job.preloaded = preloaded
    with run.as_its_owner(), run.kept_alive():
        if run.attempts > timing.MAX_ATTEMPTS:
            lost = _(
                "The server or worker stopped each time it ran this job, perhaps for lack of memory. "
                "Tell the administrator."
            )
            _fail(run, lost)
        else:
            _carry_out(run)
    return True


def run_until_done(job: Job) -> Job:
    """Do a job here and now, or wait for the worker that has it. It ends done, failed or cancelled."""
    while True:
        try:
            tried = attempt(job.pk, vars(job).pop("preloaded", None))
            job.refresh_from_db()
        except Error:
            # A connection that dropped is worth one new try; a database that stays away is the caller's to report.
            if not _drop_broken_connection():
                raise
            connection.ensure_connection()
            continue
        if not job.is_open:
            return job
        if not tried:
            time.sleep(0.1)


def _carry_out(run: Run) -> None:
    try:
        if run.job.kind not in KINDS:
            raise Refusal(_("This version of the program does not know this kind of job."))
        result = KINDS[run.job.kind].work(run)
        run.release(State.DONE, result=result or {}, error="", finished_at=clock.now())
    except Interrupted:
        run.release(State.WAITING, due_at=Now(), attempts=run.attempts - 1)
    except Refusal as refusal:
        _fail(run, "\n".join(refusal.reasons_on_a_page))
    except Exception as error:
        logger.exception("Job %s (%s) failed at attempt %s", run.job.pk, run.job.kind, run.attempts)
        _drop_broken_connection()
        if run.attempts >= timing.MAX_ATTEMPTS:
            _fail(run, in_words(error))
        else:
            run.release(State.WAITING, error=in_words(error), due_at=Now() + timing.pause_after(run.attempts))


def _fail(run: Run, error: str) -> None:
    if run.release(State.FAILED, error=error, finished_at=clock.now()):
        _tell_owner(run.job, error)


def _drop_broken_connection() -> bool:
    broken = connection.connection is not None and not connection.in_atomic_block and not connection.is_usable()
    if broken:
        connection.close()
    return broken


def in_words(error: Exception) -> str:
    if outage := outage_in_words(error):
        return outage
    return _("The program met a fault of its own (%(fault)s). The administrator finds the details in its log.") % {
        "fault": f"{type(error).__name__}: {error}".replace("\0", "")[:200]
    }


def _tell_owner(job: Job, error: str) -> None:
    if not (settings.EMAIL_CONFIGURED and job.owner and job.owner.email):
        return
    subject = " ".join((_("Job failed: %(job)s") % {"job": job}).split())
    address = settings.PUBLIC_URL and settings.PUBLIC_URL + job.get_absolute_url()
    try:
        send_mail(subject, f"{error}\n\n{address}".strip(), None, [job.owner.email])
    except OSError as fault:
        logger.warning("The owner of job %s could not be e-mailed: %s", job.pk, fault)
