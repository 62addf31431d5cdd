"""The rows for ``evaluate``, ``import`` and ``verify``, each run as a user runs it."""

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks import results
from benchmarks.comparison import IMPORT_OPTIONS, STORED, Comparison
from benchmarks.figures import COMMAND, Figure, Target, least
from benchmarks.versions import Cost

#: Results in a file of the usual size.
EVALUATED, DAILY_IMPORT = 20_000, 500


def evaluate(comparison: Comparison, factor: int, *, with_limits: bool) -> Iterator[Figure]:
    size, output = comparison.scaled(EVALUATED * factor), comparison.folder / "judged.csv"
    options = ["--rule", "non-binary", "--format", "csv", "--output", output]
    if not with_limits:
        options += ["--spec", results.SPECIFICATION]
    path = comparison.results_file(size, with_limits=with_limits)

    def run(side: int, program: list[object]) -> Cost:
        cost = comparison.versions[side].run(*program, "evaluate", path, *options)
        with output.open("rb") as lines:
            if sum(1 for _line in lines) <= size:
                raise RuntimeError(f"evaluate wrote fewer than {size} results.")
        output.unlink()
        return cost

    if with_limits:
        return _measure(comparison, "evaluate", "`evaluate`, limits in the file", size, run, COMMAND)
    return _measure(comparison, "evaluate-spec", "`evaluate --spec`, with sums", size, run, COMMAND)


def import_(comparison: Comparison, factor: int, *, usual: int) -> Iterator[Figure]:
    size = comparison.scaled(usual * factor)
    return _measure(comparison, "import", "`import`", size, partial(_import, comparison, size), COMMAND)


def verify(comparison: Comparison, factor: int) -> Iterator[Figure]:
    """Each version checks what it has imported itself. Status 0 says that every record is intact."""
    size = comparison.scaled(STORED * factor)
    if size not in comparison.imported:
        for side in range(len(comparison.versions)):
            _import(comparison, size, side, ["labcompliance"])

    def run(side: int, program: list[object]) -> Cost:
        return comparison.imported[size][side].run(*program, "verify")

    return _measure(comparison, "verify", "`verify`", size, run, target=None)


def _import(comparison: Comparison, size: int, side: int, program: list[object]) -> Cost:
    """Status 0 says that every result was taken."""
    site = comparison.site(comparison.versions[side], like=comparison.empty[side])
    comparison.imported.setdefault(size, {})[side] = site
    return site.run(*program, "import", comparison.results_file(size), *IMPORT_OPTIONS)


def _measure(
    comparison: Comparison,
    name: str,
    work: str,
    size: int,
    run: Callable[[int, list[object]], Cost],
    target: Target | None,
) -> Iterator[Figure]:
    """``run`` takes the version's place in the comparison, and the module to start with its first arguments."""
    if comparison.options.profile:
        run(0, ["cProfile", "-o", comparison.profile_path(f"{name}-{size}"), "-m", "labcompliance"])
        comparison.print_profile(f"{name}-{size}")
        return
    rounds = min(comparison.options.rounds, 1 if size >= 100_000 else 2)
    costs = [[run(side, ["labcompliance"]) for side in (0, 1)] for _round in range(rounds)]
    baseline, present = map(least, zip(*costs, strict=True))
    by_clock = bool(comparison.options.postgresql) and name in ("import", "verify")
    yield Figure(work, f"{size:,} results", baseline, present, target, by_clock)


ROWS = {
    "evaluate": partial(evaluate, with_limits=True),
    "evaluate-spec": partial(evaluate, with_limits=False),
    "import": partial(import_, usual=DAILY_IMPORT),
    "large-import": partial(import_, usual=STORED),
    "verify": verify,
}
