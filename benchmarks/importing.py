"""``labcompliance import`` and then ``verify``, start-up included, on each database."""

from collections.abc import Iterator

from benchmarks import figures, results
from benchmarks.figures import Figure
from benchmarks.laboratory import AGREEMENTS
from benchmarks.measuring import Run
from benchmarks.options import Options
from benchmarks.sites import Site, new_laboratory


def import_and_verify(options: Options) -> Iterator[Figure]:
    size, seconds = options.size(100_000), options.seconds
    for kind in options.servers:
        with new_laboratory(options, kind) as empty:
            bare = min(Run(**empty.run("benchmarks.baselines.bulk_create", size).reply) for _ in range(2))
            whole = [min(runs) for runs in zip(*(_measure(empty, size) for _ in range(2)), strict=True)]
            imports, checks = zip(whole, _measure(empty, size // 10), _measure(empty, 10), strict=True)
        work = f"`import` on {kind}"
        yield figures.time_ratio(f"{work}, {size:,} results", seconds(imports[0]), seconds(bare), 5)
        yield figures.memory(work, imports[0])
        yield figures.growth(work, *map(seconds, imports))
        work = f"`verify` on {kind}"
        yield figures.time_ratio(f"{work}, against that import", seconds(checks[0]), seconds(imports[0]), 1)
        yield figures.memory(work, checks[0])
        yield figures.growth(work, *map(seconds, checks))


def _measure(empty: Site, size: int) -> tuple[Run, Run]:
    """Each command ends with status 0 only if every result was taken, and every record is intact."""
    path = results.write(empty.folder / "results.csv", size)
    with empty.copy() as site:
        imported = site.run("labcompliance", "import", path, "--agreement", AGREEMENTS[0], "--user", "analyst")
        return imported, site.run("labcompliance", "verify")
