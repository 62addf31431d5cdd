"""Worked examples that ship with the engine, so that any installation can show that it reproduces them."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from importlib import resources

from conformity.engine import Measurement, judge, parse_limit, parse_rule, parse_uncertainty, parse_value, plain
from conformity.engine.risk import global_risk, guard_band_for, parse_process

CREDIT = (
    "Published figures are from JCGM 106:2012 and the Eurachem/CITAC guide Use of Uncertainty Information in "
    "Compliance Assessment (2021), as transcribed in acribi/calculator-validation (CC BY 4.0) and "
    "unilker/uncertainty, and were recomputed. Where an example gives no measured value, the result and its verdict "
    "are this project's. The boundary cases are model-labelled and checked with exact fractions."
)
_INPUTS = ("result", "unit", "uncertainty", "k", "dof", "lower", "upper", "limit_unit", "rule", "target", "process")
_CODES = ("verdict", "reason", "case")
_FIGURES = ("probability_of_conformity", "acceptance_lower", "acceptance_upper", "false_accept", "false_reject")


@dataclass(frozen=True, slots=True)
class Check:
    name: str
    source: str  # the document and clause; empty for a boundary case
    quantity: str  # a field of the judgement or the global risk
    expected: str
    obtained: str
    agrees: bool  # a figure agrees if it rounds to the expected one
    inputs: str = ""


def run_examples() -> list[Check]:
    return [check for table in ("published", "global-risk", "boundaries") for check in _run(table)]


def _run(table: str) -> Iterator[Check]:
    text = resources.files(__name__).joinpath(f"{table}.csv").read_text("utf-8")
    for row in csv.DictReader(text.splitlines()):
        outcome = _outcome(row)
        inputs = "; ".join(f"{name} {row[name]}" for name in _INPUTS if row.get(name))
        for quantity in (*_CODES, *_FIGURES):
            if expected := row.get(quantity):
                obtained, agrees = _compare(quantity, expected, getattr(outcome, quantity))
                yield Check(row["name"], row.get("source", ""), quantity, expected, obtained, agrees, inputs)


def _outcome(row: dict[str, str]) -> object:
    limit = parse_limit(row["lower"], row["upper"], row.get("limit_unit") or row.get("unit", ""))
    uncertainty = parse_uncertainty(row["uncertainty"], row["k"], row.get("dof", ""))
    if "process" not in row:
        measurement = Measurement(row["name"], parse_value(row["result"]), row["unit"], uncertainty)
        return judge(measurement, limit, parse_rule(row["rule"]))
    assert limit is not None and uncertainty is not None
    if row["target"]:
        return guard_band_for(limit, uncertainty, parse_process(row["process"]), float(row["target"]))
    return global_risk(limit, uncertainty, parse_rule(row["rule"]), parse_process(row["process"]))


def _compare(quantity: str, expected: str, obtained: Decimal | float | str | None) -> tuple[str, bool]:
    if obtained is None or quantity in _CODES:
        return str(obtained or ""), str(obtained) == expected
    figure, printed = Decimal(obtained), Decimal(expected)
    return plain(figure.quantize(printed.scaleb(-2))), figure.quantize(printed) == printed
