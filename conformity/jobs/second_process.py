"""Runs a function in another Python process, so that long work can use a second core."""

import os
import queue
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from subprocess import DEVNULL, PIPE, Popen
from typing import Any

from django.db import connection

_MARK = "second process says:"
_PROGRAM = "import django; django.setup(); from {0.__module__} import {0.__name__} as work; work()"


def can_share() -> bool:
    """It takes a second core, and records that another process can see."""
    return (os.cpu_count() or 1) > 1 and not connection.in_atomic_block


def say(text: object) -> None:
    """In the second process. Whatever else it prints is passed over."""
    print(_MARK, text, flush=True)


class SecondProcess:
    """It may fail to start or end at any moment, so the first process must be able to do without it."""

    def __init__(self, work: Callable[[], None], opening: str) -> None:
        """``work`` reads ``opening`` as its first line of input."""
        #: What it has said, and ``None`` once it has ended.
        self.said: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self.process: Any = None
        command = [sys.executable, "-P", "-c", _PROGRAM.format(work)]
        variables = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        with suppress(OSError):
            self.process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, text=True, env=variables)
            threading.Thread(target=self._listen, args=[opening], name="second-process", daemon=True).start()

    def tell(self, *words: object) -> None:
        with suppress(OSError, ValueError):
            print(*words, file=self.process.stdin, flush=True)

    def close(self) -> None:
        if self.process:
            self.process.kill()
            self.process.wait()
            with suppress(OSError):
                self.process.stdin.close()

    def _listen(self, opening: str) -> None:
        self.tell(opening)
        with self.process.stdout as lines:
            for line in lines:
                if _MARK in line:
                    self.said.put(line.rpartition(_MARK)[2].strip())
        self.said.put(None)
