"""Seeded, fictional drinking-water results, scattered as real ones are so that few of them repeat."""

import csv
import datetime as dt
import math
import random
from collections.abc import Iterator
from itertools import chain, count, islice
from pathlib import Path
from typing import NamedTuple

SPECIFICATION = "eu-drinking-water-2020-2184"
#: The codes of the clients, and of their agreements.
AGREEMENTS = [f"WATER-{number}" for number in range(1, 9)]
POINTS = [f"{place} {number}" for place in ("Tap", "Well", "Reservoir", "School") for number in range(1, 6)]
LAST_DAY = dt.date(2025, 12, 31)
#: The unit and upper limit of each parameter that is reported as a concentration.
LIMITS = {
    slug: (unit, upper)
    for unit, limits in {
        "µg/l": {"lead": "10", "arsenic": "10", "cadmium": "5.0", "nickel": "20", "iron": "200", "manganese": "50"}
        | {"antimony": "10", "mercury": "1.0", "selenium": "20", "uranium": "30", "aluminium": "200"}
        | {"benzene": "1.0", "bromate": "10", "cyanide": "50", "aldrin": "0.030", "dieldrin": "0.030"},
        "mg/l": {"nitrate": "50", "nitrite": "0.50", "ammonium": "0.50", "fluoride": "1.5", "boron": "1.5"}
        | {"copper": "2.0", "chloride": "250", "sulphate": "250", "sodium": "200"},
    }.items()
    for slug, upper in limits.items()
}
ROUTINE = ["ph", "e-coli", "nitrate", "nitrite"]


class Row(NamedTuple):
    sample: str
    date: dt.date
    sampling_point: str
    parameter: str
    result: str
    unit: str
    uncertainty: str
    lower: str
    upper: str


def samples() -> Iterator[list[Row]]:
    """Without end. A sample has 4 to 16 results; nitrate with nitrite, and the pesticides, also make sums."""
    chance = random.Random("S")
    others = [slug for slug in LIMITS if slug not in ROUTINE]
    for number in count(1):
        sample = (f"S-{number:06}", LAST_DAY - dt.timedelta(chance.randrange(365)), chance.choice(POINTS))
        slugs = [*ROUTINE, *chance.sample(others, chance.randint(0, 12))]
        yield [Row(*sample, slug, *_measured(slug, chance)) for slug in slugs]


def write(path: Path, size: int, *, with_limits: bool = False) -> Path:
    columns = None if with_limits else -2
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(Row._fields[:columns])
        writer.writerows(row[:columns] for row in islice(chain.from_iterable(samples()), size))
    return path


def _measured(slug: str, chance: random.Random) -> tuple[str, str, str, str, str]:
    if slug == "ph":
        return f"{chance.gauss(7.5, 0.45):.2f}", "pH", f"{chance.uniform(0.05, 0.2):.2f}", "6.5", "9.5"
    if slug == "e-coli":
        return str(chance.randint(1, 40) if chance.random() < 0.02 else 0), "CFU/100 ml", "", "", "0"
    unit, upper = LIMITS[slug]
    value, reporting_limit = float(upper) * chance.lognormvariate(-1.9, 1.0), float(upper) / 20
    if value < reporting_limit:
        return f"<{_digits(reporting_limit, 2)}", unit, "", "", upper
    share = chance.uniform(0.06, 0.25)
    uncertainty = f"{share:.0%}" if chance.random() < 0.3 else _digits(value * share, 2)
    return _digits(value, chance.choice((3, 4))), unit, uncertainty, "", upper


def _digits(number: float, significant: int) -> str:
    return f"{number:.{max(0, significant - 1 - math.floor(math.log10(number)))}f}"
