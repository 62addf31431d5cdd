"""Times whole processes. The one that starts them stays small, because a child's peak memory begins at its parent's."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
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
        _pid, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode:
            said = (output.read() + errors.read()).decode()[-3000:]
            raise SystemExit(f"{' '.join(map(str, arguments))} ended with status {child.returncode}:\n{said}")
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak / 1e6, output.read().decode())


def best_of(times: int, *works: Sequence[object]) -> list[Run]:
    """The quickest run of each. They take turns, so that a busy moment does not fall on one alone."""
    rounds = [[run(*work) for work in works] for _round in range(times)]
    return [min(runs) for runs in zip(*rounds, strict=True)]
