"""Measure the speed against baselines, and print a table in Markdown. Exit status 1: a target was missed."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from benchmarks import evaluating, figures, importing, machine, pages, risks, workers
from benchmarks.options import Options

ROWS = {
    "evaluate": evaluating.large_file,
    "start-up": evaluating.small_file,
    "verdict": risks.specific,
    "global-risk": risks.global_,
    "import": importing.import_and_verify,
    "pages": pages.with_long_history,
    "workers": workers.one_against_two,
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)}; all unless named")
    parser.add_argument("--scale", type=float, default=1, help="0.1 for a tenth of every size, 10 for ten times")
    parser.add_argument("--database", choices=["sqlite", "postgresql"], help="both unless named")
    parser.add_argument(
        "--postgresql",
        default=os.environ.get("BENCHMARK_POSTGRESQL", "postgres://127.0.0.1/postgres"),
        metavar="URL",
        help="a server on which databases may be made; they are dropped afterwards (%(default)s)",
    )
    parser.add_argument("--broker", default="redis://127.0.0.1", metavar="URL", help="for the workers (%(default)s)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the pages' databases for the next run")
    parser.add_argument("--cpu", action="store_true", help="compare commands by processor time, on a busy machine")
    return parser


def main() -> int:
    parser = _parser()
    given = parser.parse_args()
    if unknown := [name for name in given.rows if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]}; choose from {', '.join(ROWS)}")
    servers = {"SQLite": "", "PostgreSQL": given.postgresql}
    servers = {kind: server for kind, server in servers.items() if given.database in (None, kind.lower())}
    print(machine.description(servers.get("PostgreSQL", "")), "", figures.HEADER, sep="\n", flush=True)
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        folder = (given.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        options = Options(folder, given.scale, servers, given.broker, bool(given.keep), given.cpu)
        for name in given.rows or ROWS:
            for figure in ROWS[name](options):
                print(figure, flush=True)
                missed |= figure.holds is False
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
