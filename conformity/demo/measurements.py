"""The invented results. Each visit is so many days ago, and gives each sampling point's results as typed."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

from conformity.demo.methods import FOOD, NOISE, OUTFALL, STACK, WATER
from conformity.documents import Json


@dataclass(frozen=True)
class Typed:
    parameter: str
    text: str
    details: Json = field(default_factory=dict)
    measured_after: dt.timedelta | None = None  # since sampling began, for what is measured on site


@dataclass(frozen=True)
class Visit:
    subject: str
    days_ago: int
    points: list[list[Typed]]


def visits() -> list[Visit]:
    scatter = Random(17025)
    return [*_waterworks(scatter), *_heating_plant(), *_outfall(scatter), *_noise_survey(), *_dairy()]


def _typed(**texts: str) -> list[Typed]:
    return [Typed(name.replace("_", "-"), text) for name, text in texts.items()]


def _waterworks(scatter: Random) -> Iterator[Visit]:
    """Lead at the school's tap climbs through all four cases until its pipe is replaced."""
    lead_at_tap = ["5.8", "6.4", "7.1", "7.9", "9.2", "9.6", "10.8", "13.1", "2.1", "1.4", "1.2", "1.1", "0.9"]
    nitrate_in_well = [
        "38.2",
        "41.0",
        "44.1",
        "47.3",
        "51.6",
        "46.8",
        "42.5",
        "39.9",
        "37.4",
        "40.6",
        "43.0",
        "46.2",
        "44.4",
    ]
    days = [*range(352, 30, -32), 12, 2]
    for days_ago, lead, nitrate in zip(days, lead_at_tap, nitrate_in_well, strict=True):
        points = [
            _typed(
                ph=f"{scatter.gauss(7.5, 0.15):.1f}",
                lead=lead_here,
                arsenic=f"{scatter.gauss(arsenic, 0.5):.1f}",
                nickel=f"{scatter.uniform(1.5, 6):.1f}",
                iron=f"{scatter.uniform(25, 110):.0f}",
                nitrate=nitrate_here or f"{scatter.gauss(12, 1.5):.1f}",
                nitrite="<0.02",
                e_coli="0",
            )
            for lead_here, arsenic, nitrate_here in (("<0.5", 3, ""), (lead, 3, ""), ("<0.5", 6.5, nitrate))
        ]
        yield Visit(WATER, days_ago, points)


def _heating_plant() -> Iterator[Visit]:
    campaigns = {
        330: ("118", "124", "121"),
        250: ("141", "148", "144"),
        70: ("163", "171", "167"),
        25: ("139", "146", "142"),
    }
    for days_ago, nitrogen_oxides in campaigns.items():
        series = {
            "nitrogen-oxides": nitrogen_oxides,
            "carbon-monoxide": ("21", "26", "23"),
            "sulphur-dioxide": ("<5",) * 3,
        }
        results = [
            Typed(parameter, text, {"oxygen": oxygen}, dt.timedelta(minutes=40 * run))
            for parameter, texts in series.items()
            for run, (text, oxygen) in enumerate(zip(texts, ("4.1", "4.3", "4.2"), strict=True))
        ]
        yield Visit(STACK, days_ago, [results])


def _outfall(scatter: Random) -> Iterator[Visit]:
    for days_ago, cod in {340: "84", 255: "104", 165: "118", 80: "141", 4: "96"}.items():
        results = _typed(
            ph=f"{scatter.gauss(7.8, 0.3):.1f}",
            cod=cod,
            bod5=f"{int(cod) / 5.5:.0f}",
            suspended_solids=f"{scatter.uniform(14, 28):.0f}",
            total_phosphorus=f"{scatter.uniform(0.8, 1.7):.2f}",
        )
        yield Visit(OUTFALL, days_ago, [results])


def _noise_survey() -> Iterator[Visit]:
    periods = (("day and evening", 0), ("night", 14))
    for days_ago, levels in {
        200: [("51.2", "43.9"), ("63.8", "56.1")],
        45: [("50.4", "41.7"), ("61.9", "54.2")],
    }.items():
        points = [
            [
                Typed("noise-level-outdoor", text, {"conditions": [period]}, dt.timedelta(hours=hours))
                for text, (period, hours) in zip(texts, periods, strict=True)
            ]
            for texts in levels
        ]
        yield Visit(NOISE, days_ago, points)


def _dairy() -> Iterator[Visit]:
    batches = {
        300: ("12000", "<10", "absent"),
        220: ("41000", "30", "absent"),
        140: ("78000", "40", "absent"),
        95: ("260000", "340", "present"),
        60: ("18000", "<10", "absent"),
        18: ("23000", "20", "absent"),
    }
    for days_ago, (total, enterobacteriaceae, salmonella) in batches.items():
        results = _typed(aerobic_colony_count=total, enterobacteriaceae=enterobacteriaceae, salmonella=salmonella)
        yield Visit(FOOD, days_ago, [results])
