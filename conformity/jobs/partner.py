"""A second process that computes every other chunk of a long job. The two write in turn, so chunks keep their order.

The job's row stays the truth: whatever the partner leaves undone, the first process does itself.
"""

import logging
import os
import queue
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from subprocess import DEVNULL, PIPE, Popen
from typing import Any, Protocol

from django.db import connection
from django.utils.module_loading import import_string

from conformity.jobs import timing
from conformity.jobs.models import Job
from conformity.jobs.runs import Run

logger = logging.getLogger(__name__)

Span = tuple[int, int]
_FREE = "partner is free"
_COMMAND = (sys.executable, "-P", "-c", f"import django; django.setup(); from {__name__} import assist; assist()")


class Chunks(Protocol):
    def draft(self, start: int, stop: int) -> Callable[[], None]:
        """Compute a chunk, writing nothing. The function that it gives writes it, inside ``run.chunk``."""

    def is_written(self, stop: int) -> bool:
        """Whether the run's cursor has come that far."""


def can_share() -> bool:
    """It takes a second core, and records that another process can see."""
    return (os.cpu_count() or 1) > 1 and not connection.in_atomic_block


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
            print(_FREE, flush=True)
            write = chunks.draft(*map(int, input().split()))
            input()
            run.catch_up()
            write()
            del write


class _Partner:
    def __init__(self, run: Run, opener: Callable[[Run], Chunks]) -> None:
        self.is_ready = False
        self._written: queue.SimpleQueue[bool] = queue.SimpleQueue()
        self._process: Any = None
        variables = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        with suppress(OSError):
            self._process = Popen(_COMMAND, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, text=True, env=variables)
            threading.Thread(target=self._listen, name="partner", daemon=True).start()
            self.tell(run.job.pk, run.job.lease, f"{opener.__module__}.{opener.__name__}")

    def tell(self, *words: object) -> None:
        with suppress(OSError, ValueError):
            print(*words, file=self._process.stdin, flush=True)

    def wait(self) -> None:
        """Until it has written its next chunk, or has ended. One that is silent for a whole lease is ended."""
        try:
            if not self._written.get(timeout=timing.lease().total_seconds()):
                self._written.put(False)
        except queue.Empty:
            self.is_ready = False
            self.close()

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            with suppress(OSError):
                self._process.stdin.close()

    def _listen(self) -> None:
        with self._process.stdout as lines:
            signals = (line for line in lines if line.rstrip().endswith(_FREE))
            self.is_ready = bool(next(signals, ""))
            for _signal in signals:
                self._written.put(True)
        self.is_ready = False
        self._written.put(False)
