"""A measured piece of work, its target, and its line in a Markdown table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.versions import Cost


class Target(NamedTuple):
    ratio: float
    #: The share of the baseline's time, and the seconds, by which two runs of the same code may differ.
    noise: float = 0
    noise_seconds: float = 0
    megabytes: int | None = None


PAGE = Target(1.0, noise=0.05, noise_seconds=0.001)
COMMAND = Target(1.5, megabytes=500)


@dataclass(frozen=True)
class Figure:
    work: str
    size: str
    baseline: Cost
    present: Cost
    target: Target | None
    #: A database server's time is in no process of ours, so only the clock shows it.
    by_clock: bool = False

    @property
    def seconds(self) -> list[float]:
        return [cost.clock if self.by_clock else cost.processor for cost in (self.baseline, self.present)]

    @property
    def ratio(self) -> float:
        baseline, present = self.seconds
        return present / baseline

    @property
    def is_missed(self) -> bool:
        if self.target is None:
            return False
        if self.target.megabytes and self.present.megabytes > self.target.megabytes:
            return True
        baseline, present = self.seconds
        return present > baseline * (self.target.ratio + self.target.noise) + self.target.noise_seconds

    def __str__(self) -> str:
        costs = (self.baseline, self.present)
        if self.present.megabytes:
            times = [f"{each:.2f} s" for each in self.seconds]
            amounts = " → ".join(f"{cost.megabytes:.0f}" for cost in costs)
        else:
            times = [f"{each * 1000:,.1f} ms" for each in self.seconds]
            amounts = " → ".join(str(cost.queries) for cost in costs)
        outcome = "none" if self.target is None else "**missed**" if self.is_missed else "met"
        return f"| {' | '.join([self.work, self.size, *times, f'{self.ratio:.2f}', amounts, outcome])} |"


def header(baseline: str, amounts: str) -> str:
    return f"| Work | Size | {baseline} | Present | Ratio | {amounts} | Target |\n|---|---|--:|--:|--:|--:|---|"


def least(costs: Sequence[Cost]) -> Cost:
    """Whatever else the machine does can only add to a time. Memory is the most that any round took."""
    return Cost(
        processor=min(cost.processor for cost in costs),
        clock=min(cost.clock for cost in costs),
        megabytes=max(cost.megabytes for cost in costs),
        queries=min(cost.queries for cost in costs),
    )
