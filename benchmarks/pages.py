"""The rows for pages. Each version answers in a process of its own, and the two take turns."""

import json
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from itertools import chain
from subprocess import PIPE, Popen

from benchmarks import visits
from benchmarks.comparison import STORED, Comparison
from benchmarks.figures import PAGE, Figure, least
from benchmarks.sites import Site
from benchmarks.versions import Cost
from benchmarks.visits import Visit

#: Further rounds for a page that is only read and seems to miss its target. Among so many, some do by chance.
SECOND_LOOK = 20


def measure(comparison: Comparison, factor: int, *, row: str) -> Iterator[Figure]:
    sites, options = comparison.at_work(factor), comparison.options
    planned: dict[str, list[Visit]] = {}
    for visit in visits.read(sites[0].folder):
        if visit.row == row:
            planned.setdefault(visit.work, []).append(visit)
    rounds = list(zip(*planned.values(), strict=True))[: options.rounds]
    costs: dict[str, list[list[Cost]]] = {work: [] for work in planned}

    def figure_of(visit: Visit) -> Figure:
        baseline, present = map(least, zip(*costs[visit.work], strict=True))
        size = visit.size or f"{comparison.scaled(STORED * factor):,} stored"
        return Figure(visit.work, size, baseline, present, PAGE, by_clock=bool(options.postgresql))

    arguments = [comparison.profile_path(f"{row}-x{factor}")] if options.profile else []
    with ExitStack() as stack:
        visitors = [stack.enter_context(_start_visitor(site, arguments)) for site in sites]
        # A round passes through all the row's pages, so that a busy moment does not spoil every visit to one.
        for visit in chain.from_iterable(rounds):
            costs[visit.work].append([_ask(visitor, visit) for visitor in visitors])
        if not options.profile:
            # A report's draft is gone once it has been issued.
            repeatable = [visit for visit in rounds[0] if visit.form is None and row != "report"]
            doubtful = [visit for visit in repeatable if figure_of(visit).is_missed]
            for visit in doubtful * min(SECOND_LOOK, options.rounds):
                costs[visit.work].append([_ask(visitor, visit) for visitor in visitors])
    if options.profile:
        comparison.print_profile(f"{row}-x{factor}")
    else:
        yield from map(figure_of, rounds[0])


def other_pages(comparison: Comparison, factor: int) -> Iterator[Figure]:
    """They are too many for a table, which shows the median, the worst and any that miss or ask more queries."""
    figures = sorted(measure(comparison, factor, row="other-pages"), key=lambda figure: figure.ratio)
    if comparison.options.every_page or not figures:
        yield from figures
        return
    for figure in figures:
        if figure is figures[-1]:
            yield replace(figure, work=f"worst of {len(figures)} other pages: {figure.work}")
        elif figure is figures[len(figures) // 2]:
            yield replace(figure, work=f"median of {len(figures)} other pages: {figure.work}")
        elif figure.is_missed or figure.present.queries > figure.baseline.queries:
            yield figure


def _start_visitor(site: Site, arguments: list[object]) -> Popen[str]:
    command = site.version.command("benchmarks.visitor", *arguments)
    return Popen(command, env=site.version.environment(site.variables), stdin=PIPE, stdout=PIPE, text=True)


def _ask(visitor: Popen[str], visit: Visit) -> Cost:
    print(json.dumps(visit), file=visitor.stdin, flush=True)
    if answer := visitor.stdout.readline():
        return Cost(*json.loads(answer))
    raise RuntimeError(f"The visit failed: {visit.work}.")


ROWS = {row: partial(measure, row=row) for row in ("cell", "grid", "sample", "report", "main-pages")}
ROWS["other-pages"] = other_pages
