"""The rows of the table, each with its target."""

from typing import NamedTuple

from benchmarks.measuring import Run

HEADER = "| Work | Measured | Baseline | Ratio | Target | Holds |\n|---|--:|--:|--:|--:|---|"
MOST_MEGABYTES = 500
MOST_GROWTH = 12


class Figure(NamedTuple):
    work: str
    measured: str
    baseline: str = ""
    ratio: str = ""
    target: str = ""
    holds: bool | None = None

    def __str__(self) -> str:
        return "| " + " | ".join([*self[:5], {True: "yes", False: "**no**", None: ""}[self.holds]]) + " |"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-6:.3g} µs"


def time_ratio(work: str, seconds: float, baseline: float, most: float) -> Figure:
    ratio = seconds / baseline
    return Figure(work, duration(seconds), duration(baseline), f"{ratio:.2f}", f"≤ {most:g}", ratio <= most)


def memory(work: str, run: Run) -> Figure:
    target = f"< {MOST_MEGABYTES} MB"
    return Figure(
        f"{work}: peak memory", f"{run.megabytes:.0f} MB", target=target, holds=run.megabytes < MOST_MEGABYTES
    )


def growth(work: str, whole: float, tenth: float, start_up: float) -> Figure:
    """Start-up is taken off both, since it would hide growth that is worse than linear."""
    return time_ratio(
        f"{work}: against a tenth of the size", whole - start_up, max(tenth - start_up, 1e-3), MOST_GROWTH
    )
