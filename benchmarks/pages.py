"""Every list, sample and home page, in a laboratory with a hundred times the history of another."""

from collections.abc import Iterator

from benchmarks import figures
from benchmarks.figures import Figure
from benchmarks.options import Options
from benchmarks.sites import Site

TIMES = 100
#: In the names of searches that have to read every sample. They are shown apart, with no target.
FREE_TEXT = "free text"


def with_long_history(options: Options) -> Iterator[Figure]:
    size = options.size(10_000)
    for kind, server in options.servers.items():
        young, old = (Site(options.folder / f"{kind}-pages-{size}", server, name) for name in ("young", "old"))
        filled = young.folder / "filled"
        try:
            if not filled.exists():
                _fill(young, old, size)
                filled.touch()
            visits = young.run("benchmarks.visits", young.database, old.database).reply
        finally:
            if not options.keep:
                young.drop()
                old.drop()
        yield from _figures(f"Pages on {kind}", visits, size)


def _fill(young: Site, old: Site, size: int) -> None:
    young.create()
    young.run("benchmarks.laboratory")
    young.run("benchmarks.history", "period", size)
    old.create(like=young)
    old.run("benchmarks.copies", TIMES)
    for site in (young, old):
        site.run("benchmarks.history", "today")


def _figures(work: str, visits: dict[str, list[tuple[float, int]]], size: int) -> Iterator[Figure]:
    """The median and the worst page, and every other that misses a target."""
    ranked = sorted(visits.items(), key=lambda page: page[1][1][0] / page[1][0][0])
    searches = [page for page in ranked if FREE_TEXT in page[0]]
    ranked = [page for page in ranked if page not in searches]
    young, old = ranked[len(ranked) // 2][1]
    yield figures.time_ratio(f"{work}, {size * TIMES:,} results: median of {len(ranked)}", old[0], young[0], 2)
    for name, (young, old) in reversed(ranked):
        if name == ranked[-1][0] or old[0] > 2 * young[0]:
            yield figures.time_ratio(f"{work}: {name}", old[0], young[0], 2)
    differing = {name: (old[1], young[1]) for name, (young, old) in ranked if old[1] != young[1]}
    same = f"{len(ranked) - len(differing)} of {len(ranked)}"
    yield Figure(f"{work} with the same number of queries", same, target="all", holds=not differing)
    for name, counts in differing.items():
        yield Figure(f"{work}: queries of {name}", *map(str, counts), target="the same", holds=False)
    name, (young, old) = searches[-1]
    yield figures.time_ratio(f"{work}: {name}", old[0], young[0], 2)._replace(target="", holds=None)
