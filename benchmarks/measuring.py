"""Times whole processes. The one that starts them stays small, because a child's peak memory begins at its parent's."""

import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Run(NamedTuple):
    seconds: float
    cpu: float
    megabytes: float = 0
    output: str = ""

    @property
    def reply(self) -> Any:
        return json.loads(self.output.splitlines()[-1])


def reply(value: object) -> None:
    """In a child: what its parent finds in ``Run.reply``."""
    print(json.dumps(value), flush=True)


def command(*arguments: object) -> list[str]:
    return [sys.executable, *map(str, arguments)]


def run(*arguments: object, variables: Mapping[str, str] | None = None) -> Run:
    """Run Python with these arguments. Work that fails has no time."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        child = subprocess.Popen(
            command(*arguments), cwd=ROOT, env={**os.environ, **(variables or {})}, stdout=output, stderr=errors
        )
        with _memory_watched(child.pid) as totals:
            _pid, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode:
            said = (output.read() + errors.read()).decode()[-3000:]
            raise SystemExit(f"{' '.join(map(str, arguments))} ended with status {child.returncode}:\n{said}")
        peak = max(usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), *totals)
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak / 1e6, output.read().decode())


@contextmanager
def _memory_watched(pid: int) -> Iterator[list[int]]:
    """On Linux, the bytes that a process and its children hold together, twice a second."""
    totals, over = [0], threading.Event()

    def watch() -> None:
        while not over.wait(0.5):
            with suppress(OSError):
                lists = Path(f"/proc/{pid}/task").glob("*/children")
                family = [pid, *(child for each in lists for child in each.read_text().split())]
                accounts = "".join(Path(f"/proc/{each}/smaps_rollup").read_text() for each in family)
                totals.append(1024 * sum(map(int, re.findall(r"^Pss: +(\d+)", accounts, re.M))))

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield totals
    finally:
        over.set()


def best_of(times: int, *works: Sequence[object]) -> list[Run]:
    """The quickest run of each. They take turns, so that a busy moment does not fall on one alone."""
    rounds = [[run(*work) for work in works] for _round in range(times)]
    return [min(runs) for runs in zip(*rounds, strict=True)]
