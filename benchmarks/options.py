from dataclasses import dataclass
from pathlib import Path

from benchmarks.measuring import Run


@dataclass(frozen=True)
class Options:
    folder: Path
    scale: float
    #: A name for each kind of database, with the address of its server; SQLite has none.
    servers: dict[str, str]
    broker: str
    keep: bool
    by_cpu: bool

    def size(self, stated: int) -> int:
        return max(10, round(stated * self.scale))

    def seconds(self, run: Run) -> float:
        return run.cpu if self.by_cpu else run.seconds
