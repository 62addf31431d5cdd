"""Measure a working day on one core against release 0.1.0, and print tables in Markdown.

Exit status 1: a target was missed. 2: something could not be measured.
"""

import argparse
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from benchmarks import commands, figures, machine, pages
from benchmarks.comparison import Comparison

#: The rows of each table, by the heading of its column of amounts.
TABLES = {"Queries": pages.ROWS, "Memory, MB": commands.ROWS}
ROWS = [*pages.ROWS, *commands.ROWS]


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)}; all unless named")
    add("--size", choices=["usual", "tenfold"], help="both unless named")
    add("--scale", type=float, default=1, help="0.1 for a tenth of the results in files and in store")
    add("--rounds", type=int, default=100, metavar="N", help="repeat nothing more than N times; at least 2")
    add("--against", metavar="REVISION", help="a later commit to take as the baseline")
    add("--postgresql", default="", metavar="URL", help="a server on which to make databases, and drop them afterwards")
    add("--every-page", action="store_true", help="print a line for each of the other pages")
    add("--profile", type=Path, metavar="FOLDER", help="only profile the present version, and keep the profiles there")
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]}; choose from {', '.join(ROWS)}")
    if options.rounds < 2:
        parser.error("--rounds must be at least 2, since a page's first visit loads its code")
    if sys.platform != "linux":
        parser.error("keeping to one core needs Linux")
    return options


def _print_tables(comparison: Comparison) -> bool:
    """Gives whether any target was missed."""
    missed = False
    for amounts, rows in TABLES.items():
        chosen = [row for name, row in rows.items() if name in (comparison.options.rows or ROWS)]
        if chosen and not comparison.options.profile:
            print(f"\n{figures.header(comparison.versions[0].name, amounts)}", flush=True)
        for row in chosen:
            for factor in comparison.factors:
                for figure in row(comparison, factor):
                    print(figure, flush=True)
                    missed |= figure.is_missed
    return missed


def main() -> int:
    options = _options()
    machine.keep_to_one_core()
    print(machine.description(postgresql=bool(options.postgresql)), flush=True)
    if options.profile:
        options.profile.mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory() as folder, ExitStack() as cleanup:
            return int(_print_tables(Comparison(options, Path(folder), cleanup)))
    except RuntimeError as error:
        print(error, file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
