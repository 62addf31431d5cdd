"""``labcompliance evaluate`` as a user runs it, start-up included."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks import figures, results
from benchmarks.figures import Figure
from benchmarks.measuring import best_of
from benchmarks.options import Options

EVALUATE = ("-m", "labcompliance", "evaluate", "--rule", "non-binary")


def large_file(options: Options) -> Iterator[Figure]:
    size, folder = options.size(200_000), options.folder
    output = folder / "judged.csv"

    def evaluate(count: int, *, with_limits: bool) -> tuple[object, ...]:
        path = results.write(folder / f"{count}-{with_limits}.csv", count, with_limits=with_limits)
        limits = () if with_limits else ("--spec", results.SPECIFICATION)
        return *EVALUATE, *limits, "--format", "csv", "--output", output, path

    own_limits = evaluate(size, with_limits=True)
    bare_loop = ("-m", "benchmarks.baselines.bare_loop", own_limits[-1], folder / "compared.csv")
    by_act = [evaluate(count, with_limits=False) for count in (10, size // 10, size)]
    bare, own, start_up, tenth, whole = best_of(3, bare_loop, own_limits, *by_act)
    _require_lines(output, size)
    work = f"`evaluate`, {size:,} results"
    yield figures.time_ratio(f"{work}, limits in the file", options.seconds(own), options.seconds(bare), 8)
    yield figures.time_ratio(f"{work}, `--spec` with sums", options.seconds(whole), options.seconds(bare), 8)
    yield figures.memory("`evaluate`", max(own, whole, key=lambda each: each.megabytes))
    yield figures.growth("`evaluate`", *map(options.seconds, (whole, tenth, start_up)))


def small_file(options: Options) -> Iterator[Figure]:
    path = results.write(options.folder / "ten.csv", 10)
    runs = best_of(7, (*EVALUATE, "--spec", results.SPECIFICATION, path), ("-c", "import django.db.models"))
    ours, baseline = map(options.seconds, runs)
    yield figures.time_ratio("`evaluate`, ten results", ours, baseline, 4)


def _require_lines(output: Path, size: int) -> None:
    with output.open("rb") as lines:
        if sum(1 for _line in lines) <= size:
            raise SystemExit(f"evaluate wrote fewer than {size} results.")
