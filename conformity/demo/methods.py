"""Invented methods, with invented reporting limits and uncertainties, and the panels that are ordered."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from conformity import engine, library
from conformity.catalog import services as catalog
from conformity.catalog.models import Method, Panel
from conformity.demo.laboratory import DRINKING_WATER, Staff
from conformity.documents import Json
from conformity.trail import clock

WATER, STACK, OUTFALL, NOISE, FOOD = "drinking-water", "waste-gas", "waste-water", "environmental-noise", "food"

# Title and subject, then for each parameter its unit, reporting limit and U.
METHODS: dict[str, tuple[str, str, dict[str, tuple[str, str, str]]]] = {
    "DM-01": (
        "Metals by ICP-MS",
        WATER,
        {
            "lead": ("µg/l", "0.5", "0.5 – 5: 20%\n5 –: 15%"),
            "arsenic": ("µg/l", "0.5", "16%"),
            "cadmium": ("µg/l", "0.1", "14%"),
            "nickel": ("µg/l", "1", "12%"),
            "iron": ("µg/l", "10", "12%"),
            "manganese": ("µg/l", "2", "12%"),
        },
    ),
    "DM-02": (
        "Ions by chromatography",
        WATER,
        {
            "nitrate": ("mg/l", "0.5", "10%"),
            "nitrate-as-n": ("mg/l", "0.1", "10%"),
            "nitrite": ("mg/l", "0.02", "15%"),
            "ammonium": ("mg/l", "0.05", "18%"),
        },
    ),
    "DM-03": ("pH by electrode", "", {"ph": ("pH", "", "0.1")}),
    "DM-04": (
        "Bacteria by membrane filtration",
        WATER,
        dict.fromkeys(("e-coli", "intestinal-enterococci", "coliform-bacteria"), ("CFU/100 ml", "", "0.20 log10")),
    ),
    "DM-05": (
        "Stack gases by automatic analyser",
        STACK,
        {
            "nitrogen-oxides": ("mg/Nm3", "4", "8%"),
            "carbon-monoxide": ("mg/Nm3", "2", "6%"),
            "sulphur-dioxide": ("mg/Nm3", "5", "12%"),
        },
    ),
    "DM-06": (
        "Oxygen demand, solids and phosphorus",
        OUTFALL,
        {
            "cod": ("mg/l", "10", "12%"),
            "bod5": ("mg/l", "3", "20%"),
            "suspended-solids": ("mg/l", "2", "15%"),
            "total-phosphorus": ("mg/l", "0.05", "10%"),
        },
    ),
    "DM-07": ("Outdoor noise level", NOISE, {"noise-level-outdoor": ("dB", "", "2.4")}),
    "DM-08": (
        "Plate counts and detection in food",
        FOOD,
        {
            "aerobic-colony-count": ("CFU/g", "10", "0.30 log10"),
            "enterobacteriaceae": ("CFU/g", "10", "0.36 log10"),
            "salmonella": ("", "", ""),
        },
    ),
}
PANELS = {
    WATER: ("Drinking water, routine", ["ph", "lead", "arsenic", "nickel", "iron", "nitrate", "nitrite", "e-coli"]),
    STACK: ("Gas boiler emissions", ["nitrogen-oxides", "carbon-monoxide", "sulphur-dioxide"]),
    OUTFALL: ("Outfall, quarterly", ["ph", "cod", "bod5", "suspended-solids", "total-phosphorus"]),
    NOISE: ("Noise survey", ["noise-level-outdoor"]),
    FOOD: ("Cheese microbiology", ["aerobic-colony-count", "enterobacteriaceae", "salmonella"]),
}


def add_methods(staff: Staff) -> None:
    listed = {slug for _title, _subject, parameters in METHODS.values() for slug in parameters}
    rest = {slug: figures for slug, figures in _drinking_water_parameters() if slug not in listed}
    methods = {**METHODS, "DM-09": ("Other drinking-water parameters", WATER, rest)}
    accredited_from = clock.now().date() - dt.timedelta(days=400)
    for code, (title, subject, parameters) in methods.items():
        method = Method(code=code, title=title, subjects=[subject] if subject else [])
        rows: list[Json] = [
            {"parameter": slug, "unit": unit, "reporting_limit": bound, "uncertainty": uncertainty}
            | {"accredited_from": accredited_from}
            for slug, (unit, bound, uncertainty) in parameters.items()
        ]
        catalog.save_method(method, rows, by=staff.manager)
        catalog.put_method_in_force(method, by=staff.manager)
    catalog.authorise([staff.analyst], methods, by=staff.manager)
    for subject, (name, slugs) in PANELS.items():
        catalog.save_panel(Panel(name=name, subject=subject), slugs, by=staff.manager)


def _drinking_water_parameters() -> Iterator[tuple[str, tuple[str, str, str]]]:
    """Whatever the act limits, so that any file of drinking-water results can be tried on the demo."""
    limits = [limit for limit in library.shipped_specification(DRINKING_WATER).limits if not limit.condition]
    # A parameter's own row comes last, and so wins over the sum or class that it belongs to.
    for limit in sorted(limits, key=lambda limit: not (limit.is_sum or limit.each_of_class)):
        if limit.kind is not engine.Kind.QUANTITY or limit.upper is None:
            yield limit.parameter, (limit.unit, "", "")
        elif limit.unit:
            members = [term.parameter for term in limit.sum_of]
            members += [each.slug for each in library.shipped_catalog() if limit.each_of_class in each.classes]
            bound = engine.plain((limit.upper / Decimal(50)).normalize())
            for slug in members if limit.each_of_class else [limit.parameter, *members]:
                yield slug, (limit.unit, bound, "14%")
