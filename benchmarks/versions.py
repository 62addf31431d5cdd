"""A version of the product, and the processes that run it."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
#: Release 0.1.0.
RELEASE = "31a7a5750a6c882547890deedeeba23613d6a415"


class Cost(NamedTuple):
    processor: float
    clock: float
    megabytes: float = 0
    queries: int = 0


@dataclass(frozen=True)
class Version:
    name: str
    tree: Path

    def command(self, module: str, *arguments: object) -> list[str]:
        return [sys.executable, "-P", "-m", module, *map(str, arguments)]

    def environment(self, variables: Mapping[str, str]) -> dict[str, str]:
        """The product comes from this version's tree, and ``benchmarks`` from the working tree."""
        path = os.pathsep.join(map(str, [self.tree, ROOT, ROOT / "benchmarks" / "one_core"]))
        return {**os.environ, "PYTHONPATH": path, "PYTHONHASHSEED": "0", **variables}

    def run(self, module: str, *arguments: object, variables: Mapping[str, str] | None = None) -> Cost:
        """The cost includes start-up and any children. Work that fails ends the benchmark."""
        command, environment = self.command(module, *arguments), self.environment(variables or {})
        with tempfile.TemporaryFile() as output:
            began = time.perf_counter()
            child = subprocess.Popen(command, env=environment, stdout=output, stderr=output)
            _pid, status, usage = os.wait4(child.pid, 0)
            clock = time.perf_counter() - began
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode:
                output.seek(0)
                said = output.read().decode()[-3000:]
                raise RuntimeError(f"{self.name}: {' '.join(command)} ended with status {child.returncode}:\n{said}")
        return Cost(usage.ru_utime + usage.ru_stime, clock, megabytes=usage.ru_maxrss * 1024 / 1e6)


def working_tree() -> Version:
    return _compiled(Version("present", ROOT))


def from_history(revision: str, folder: Path) -> Version:
    parts = ["conformity", "labcompliance", "templates"]
    archive = subprocess.run(["git", "archive", revision, *parts], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        raise RuntimeError(f"Git's history lacks {revision}. In a shallow clone, run `git fetch --unshallow`.")
    tree = Path(tempfile.mkdtemp(dir=folder))
    subprocess.run(["tar", "-x", "-C", tree], input=archive.stdout, check=True)
    return _compiled(Version("0.1.0" if revision == RELEASE else revision, tree))


def _compiled(version: Version) -> Version:
    """As an installation is, so that no start pays for compiling."""
    version.run("conformity.language.compiler")
    version.run("compileall", "-q", version.tree / "conformity", version.tree / "labcompliance")
    return version
