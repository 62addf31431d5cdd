"""Invents the cases of a release's corpus: seeded samples whose results lie at, near and far from their limits."""

import random
from decimal import Decimal

from conformity import engine, library
from tests.promises.corpus import DECREE, INVENTED, specification

RULES = [
    *engine.RULES,
    *engine.NAMED_RULES,
    *("guarded-acceptance:w=0.5", "guarded-acceptance:alpha=0.01", "non-binary:alpha-each=0.05", "non-binary:r=0.5"),
    *("probability:alpha=0.1,prove=nonconformity", "simple:max-u=12%", "simple:min-tur=4", "simple:round=limit"),
    *("non-binary:u-at=limit", "guarded-rejection:r=8", "guarded-acceptance:r=4", "non-binary:round=limit"),
    *("non-binary:on=mean", "simple:on=mean", "non-binary:on=maximum", "probability:on=mean", "rss:on=maximum", ""),
]
SHARES = ["0.1", "0.5", "0.85", "0.9", "0.96", "1", "1", "1.004", "1.04", "1.1", "1.2", "3"]
WORDS = ["ND", "ND", "0", "TNTC", "absent", "present", "acceptable", "unacceptable", "-", "?", "-999"]
UNCERTAINTIES = ["15%", "15%", "10%", "4%", "60%", "0.3 log10", "0", ""]
OTHER_UNITS = {"µg/l": ("mg/l", "0.001"), "mg/l": ("g/l", "0.001"), "CFU/100 ml": ("CFU/ml", "0.01"), "°C": ("K", "11")}
STRANGERS = ["unobtainium", "zinc", "Pb", "nitrate-as-n", "nitrite-as-n", "atrazine", "simazine", "aldrin"]
DAYS = ["2024-06-01", "2026-06-01", "2026-06-01", "2040-06-01"]


def invent(release, count=2400):
    dice = random.Random(17025)
    shipped = [name for name, act in library.ACTS.items() if not act.is_template]
    for number in range(count):
        name = dice.choice([INVENTED] * 14 + shipped + [DECREE, ""])
        limits = specification(name or INVENTED, release)
        way = "file" if number % 4 == 3 else "engine"
        chosen = dice.sample(limits.limits, dice.choice([1, 1, 2, 3]))
        named = [each for limit in chosen for each in (limit.condition, *limit.condition_parts) if each]
        rivals = [each.condition for each in limits.limits if each.condition and each.parameter == chosen[0].parameter]
        rows = [row for limit in chosen for row in _rows(dice, limit, way, bool(name))]
        yield {
            "number": number,
            "way": way,
            "specification": name,
            "rule": "" if limits.prescribed_rule else dice.choice(RULES),
            "rules": {chosen[0].parameter: dice.choice(RULES[:-1])} if way == "engine" and dice.random() < 0.1 else {},
            "requested": [dice.choice(limits.limits).parameter] if way == "engine" and dice.random() < 0.2 else [],
            "date": dice.choice(DAYS),
            "conditions": [dice.choice(named + rivals)] if name and named and dice.random() < 0.7 else [],
            "rows": rows,
        }


def _rows(dice, limit, way, has_specification):
    names = [term.parameter for term in limit.sum_of if dice.random() < 0.9] or [limit.parameter]
    if limit.sum_of_class or limit.each_of_class:
        names = dice.sample(["atrazine", "simazine", "aldrin", "diuron"], 2)
    if dice.random() < 0.15:
        names.append(dice.choice([*STRANGERS, limit.parameter]))
    if limit.parameter in ("nitrate", "nitrite") and dice.random() < 0.4:
        names = [f"{limit.parameter}-as-n"]
    for name in names:
        for _replicate in range(dice.choice([1, 1, 1, 2, 3])):
            yield _row(dice, name, limit, len(names), way, has_specification)


def _row(dice, name, limit, parts, way, has_specification):
    def sometimes(chance, **cells):
        row.update(cells if dice.random() < chance else {})

    bound = dice.choice([each for each in (limit.lower, limit.upper) if each is not None] or [Decimal(1)])
    unit = next((term.unit for term in limit.sum_of if term.unit), limit.unit)
    number = (bound or Decimal(2)) * Decimal(dice.choice(SHARES)) * (Decimal("0.5") if parts > 1 else 1)
    if unit in OTHER_UNITS and dice.random() < 0.25:
        unit, factor = OTHER_UNITS[unit]
        number *= Decimal(factor)
    text = dice.choice([""] * 12 + ["<", "<", "<", "≤", ">", "≥"]) + engine.plain(number)
    row = {"parameter": name, "result": text, "unit": unit, "uncertainty": dice.choice(UNCERTAINTIES)}
    sometimes(0.6 if limit.text or limit.kind == "count" else 0.1, result=dice.choice(WORDS))
    sometimes(0.25, uncertainty=engine.plain(abs(number) / 8), k=dice.choice(["2", "2", "1.96", "3"]))
    sometimes(0.05 if row["uncertainty"] else 0, dof="7")
    sometimes(0.03, unit="kg")
    sometimes(0.3, reporting_limit=engine.plain((abs(bound) or Decimal(1)) * Decimal(dice.choice(["0.1", "2"]))))
    sometimes(0.06 if has_specification else 0.8, upper=engine.plain(abs(bound) * 2), lower=dice.choice(["", "0"]))
    sometimes(0.03, rule=dice.choice(RULES[:-1]))
    sometimes(0.03, date=dice.choice(DAYS))
    if limit.condition and has_specification:
        sometimes(0.5, condition=dice.choice([limit.condition, *limit.condition_parts]))
    if limit.reference_oxygen is not None:
        sometimes(0.85, oxygen=dice.choice(["3", "6", "8.4", "11", "corrected"]))
        sometimes(0.2, reference_oxygen=dice.choice(["3", "11"]))
    if way == "engine":
        sometimes(0.15, uncertainty="", method_uncertainty=dice.choice(["20%", "0.1"]))
        sometimes(0.3 if limit.kind == "count" else 0, counting_limit="300")
    return row
