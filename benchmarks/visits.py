"""A request to be timed. ``day`` writes them into the data folder, and ``visitor`` makes them."""

import json
from pathlib import Path
from typing import NamedTuple


class Visit(NamedTuple):
    row: str
    #: Visits with the same ``work`` are the rounds of one figure.
    work: str
    size: str
    user: str
    address: str
    #: What is posted, if anything.
    form: dict[str, object] | None = None
    #: Text that the answer holds, at least ``times`` times, if the work was done.
    shows: str = ""
    times: int = 1


def write(folder: Path, visits: list[Visit]) -> None:
    (folder / "visits.json").write_text(json.dumps(visits))


def read(folder: Path) -> list[Visit]:
    return [Visit(*each) for each in json.loads((folder / "visits.json").read_text())]
