"""One attempt at a job. A lease on the job's row makes sure that only one worker writes at a time."""

import logging
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import Error, connection, transaction
from django.db.models import F
from django.db.models.functions import Now
from django.utils import timezone, translation

from conformity.accounts.models import Laboratory
from conformity.documents import Json
from conformity.jobs import timing
from conformity.jobs.models import Job, State
from conformity.trail.context import Channel, acting

logger = logging.getLogger(__name__)

#: Set when this process is shutting down: its jobs are handed back after their current chunk.
stopping = threading.Event()


class Interrupted(BaseException):
    """The job was cancelled, passed to another worker, or is being handed back. Work must not catch this."""


class Run:
    """The argument of a job's function. ``cursor`` is where an earlier attempt got to, or ``None`` at first."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.owner: Any = job.owner
        self.arguments: Json = job.arguments
        self.cursor: Any = job.cursor
        self.done, self.total, self.attempts = job.done, job.total, job.attempts

    @classmethod
    def claim(cls, pk: int) -> "Run | None":
        """Take a job that is due. Of several workers that try at once, one succeeds."""
        token = secrets.token_hex(16)
        Job.objects.due().filter(pk=pk).update(
            state=State.RUNNING, lease=token, due_at=Now() + timing.lease(), attempts=F("attempts") + 1
        )
        job = Job.objects.select_related("owner").filter(pk=pk, lease=token).first()
        return cls(job) if job else None

    @contextmanager
    def as_its_owner(self) -> Iterator[None]:
        zone = timezone.override(Laboratory.get().zone)
        with translation.override(self.job.language), zone, acting(Channel.JOB, self.owner):
            yield

    @contextmanager
    def chunk(self, *, done: int | None = None, total: int | None = None, cursor: object = None) -> Iterator[None]:
        """One transaction for some writes and the progress they amount to. Compute before it, and keep it short.

        ``run.cursor`` and ``run.done`` may also be set inside. Nothing is committed once the lease is lost.
        """
        if stopping.is_set():
            raise Interrupted
        self.done = self.done if done is None else done
        self.total = self.total if total is None else total
        self.cursor = self.cursor if cursor is None else cursor
        with transaction.atomic():
            yield
            attempts = 1 if self.done > self.job.done else self.attempts
            # The job's row is locked last, as in a step that cancels it; the other order could deadlock.
            if not self._renew(done=self.done, total=self.total, cursor=self.cursor, attempts=attempts):
                raise Interrupted
        self.attempts = attempts

    def progress(self, done: int, total: int | None = None) -> None:
        """Move the bar for work that writes nothing. A cancelled job stops here."""
        with self.chunk(done=done, total=total):
            pass

    def release(self, state: State, **fields: object) -> bool:
        return self._write(state=state, lease="", woken_at=None, **fields)

    @contextmanager
    def kept_alive(self) -> Iterator[None]:
        """Renew the lease from a thread, so that a long computation is not taken for a dead worker."""
        over = threading.Event()

        def beat() -> None:
            while not over.wait(timing.heartbeat().total_seconds()):
                try:
                    self._renew()
                except Error as error:
                    logger.warning("The lease of job %s could not be renewed: %s", self.job.pk, error)
                finally:
                    connection.close()

        threading.Thread(target=beat, name=f"lease-{self.job.pk}", daemon=True).start()
        try:
            yield
        finally:
            over.set()

    def _renew(self, **fields: object) -> bool:
        return self._write(due_at=Now() + timing.lease(), **fields)

    def _write(self, **fields: object) -> bool:
        return bool(Job.objects.filter(pk=self.job.pk, lease=self.job.lease).update(**fields))
