"""Sharing work among the processor's cores. Forked processes find the records in memory, so none is copied."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")
#: With more, the one process that reads the file would take most of the time anyway.
_MOST_PROCESSES = 4


def on_all_cores(work: Callable[[T], str], parts: Sequence[T]) -> Iterator[str]:
    """``map``, in several processes where forking is safe: on Linux, in a program with one thread."""
    count = 1
    if sys.platform == "linux" and threading.active_count() == 1:
        count = min(len(os.sched_getaffinity(0)), len(parts), _MOST_PROCESSES)
    if count == 1:
        yield from map(work, parts)
        return
    from multiprocessing import get_context

    context = get_context("fork")
    pipes = [context.Pipe(duplex=False) for _ in range(count)]

    def serve(number: int) -> None:
        """It ends without a word when it fails, or its reader has gone."""
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        own = pipes[number][1]
        for end in {end for pipe in pipes for end in pipe} - {own}:
            end.close()
        try:
            for part in parts[number::count]:
                own.send(work(part))
        finally:
            os._exit(0)

    for number, (_reader, writer) in enumerate(pipes):
        context.Process(target=serve, args=[number], daemon=True).start()
        writer.close()
    for number, part in enumerate(parts):
        try:
            yield pipes[number % count][0].recv()
        except (EOFError, OSError):
            # Whatever stopped the other process, the work is done here, and any error is raised here.
            yield work(part)
