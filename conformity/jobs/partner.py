"""A second process that computes every other chunk of a long job. The two write in turn, so chunks keep their order.

The job's row stays the truth: whatever the partner leaves undone, the first process does itself.
"""

import logging
import queue
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import closing
from typing import Protocol

from django.utils.module_loading import import_string

from conformity.jobs import timing
from conformity.jobs.models import Job
from conformity.jobs.runs import Run
from conformity.jobs.second_process import SecondProcess, say

logger = logging.getLogger(__name__)

Span = tuple[int, int]


class Chunks(Protocol):
    def draft(self, start: int, stop: int) -> Callable[[], None]:
        """Compute a chunk, writing nothing. The function that it gives writes it, inside ``run.chunk``."""

    def is_written(self, stop: int) -> bool:
        """Whether the run's cursor has come that far."""


def in_turns(run: Run, chunks: Chunks, spans: Iterable[Span], opener: Callable[[Run], Chunks]) -> None:
    """Draft and write these spans. ``opener`` gives the partner its own ``chunks``, and must be importable."""

    def collect(span: Span) -> None:
        partner.wait()
        run.catch_up()
        if not chunks.is_written(span[1]):
            logger.warning("Job %s carries on without its second process", run.job.pk)
            chunks.draft(*span)()

    waiting, lent = deque(spans), None
    with closing(_Partner(run, opener)) as partner:
        while waiting:
            own = waiting.popleft()
            to_lend = waiting.popleft() if waiting and partner.is_ready else None
            if to_lend:
                partner.tell(*to_lend)
            write = chunks.draft(*own)
            if lent:
                collect(lent)
            write()
            del write
            if lent := to_lend:
                partner.tell("write")
        if lent:
            collect(lent)


def assist() -> None:
    """The partner's life. It says whenever it is free. Any error ends it, as does the first process's end."""
    pk, lease, opener = input().split()
    run = Run(Job.objects.select_related("owner").get(pk=pk, lease=lease))
    with run.as_its_owner():
        chunks = import_string(opener)(run)
        while True:
            say("free")
            write = chunks.draft(*map(int, input().split()))
            input()
            run.catch_up()
            write()
            del write


class _Partner(SecondProcess):
    def __init__(self, run: Run, opener: Callable[[Run], Chunks]) -> None:
        super().__init__(assist, f"{run.job.pk} {run.job.lease} {opener.__module__}.{opener.__name__}")
        self._has_started = self._has_ended = False

    @property
    def is_ready(self) -> bool:
        if not (self._has_started or self.said.empty()):
            self._has_started = True
            self.wait()
        return self._has_started and not self._has_ended

    def wait(self) -> None:
        """Until it is free again, or has ended. One that is silent for a whole lease is ended."""
        try:
            self._has_ended = self._has_ended or self.said.get(timeout=timing.lease().total_seconds()) is None
        except queue.Empty:
            self._has_ended = True
            self.close()
