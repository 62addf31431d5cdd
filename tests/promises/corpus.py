"""A case is a sample as text, with what it is judged by. Its answer is what the public functions make of it."""

import csv
import datetime as dt
import json
import lzma
import tempfile
from decimal import Decimal
from functools import cache
from pathlib import Path

from conformity import assessment, engine, library
from conformity.refusal import Refusal

FILE = "corpus.jsonl.xz"
INVENTED, DECREE = "invented-limits.csv", "invented-decree.csv"
_NUMBERS = ("reporting_limit", "counting_limit", "oxygen", "reference_oxygen")


def cases_of(release):
    with lzma.open(release / FILE, "rt", encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


@cache
def specification(name, release):
    return (
        library.load_specification(str(release / name) if name in (INVENTED, DECREE) else name).specification
        if name
        else None
    )


def answer(case, release, form):
    """A case of the engine gives the outputs that ``form`` has, and each judgement as it would be stored."""
    terms = {
        "catalog": library.shipped_catalog(),
        "rule": engine.parse_rule(case["rule"]) if case["rule"] else None,
        "date": dt.date.fromisoformat(case["date"]),
        "conditions": case["conditions"],
    }
    try:
        limits = specification(case["specification"], release)
        return _of_a_file(case, limits, terms) if case["way"] == "file" else _of_the_engine(case, limits, terms, form)
    except Refusal:
        return {"verdict": "refused", "results": []}


def _of_the_engine(case, limits, terms, form):
    rules = {name: engine.parse_rule(text) for name, text in case["rules"].items()}
    measurements = [_measurement(ref, **row) for ref, row in enumerate(case["rows"])]
    judged = engine.judge_sample(measurements, limits, rules=rules, requested=case["requested"], **terms)
    stored = [engine.store(each) for each in judged.judgements]
    results = [
        {"parameter": each.parameter, "refs": list(each.refs), "lower": each.lower, "upper": each.upper}
        | {"rule": str(each.rule), "rule_source": each.rule_source}
        | form.dump(each)
        for each in judged.judgements
    ]
    return {"verdict": judged.verdict, "results": results, "stored": stored}


def _measurement(ref, parameter, result, unit, uncertainty="", k="", dof="", lower="", upper="", **row):
    method = engine.parse_uncertainty(row.get("method_uncertainty", ""))
    return engine.Measurement(
        parameter,
        engine.unreadable(result) if result == "?" else engine.parse_value(result),
        unit,
        engine.parse_uncertainty(uncertainty, k, dof),
        ref,
        limit=engine.parse_limit(lower, upper),
        rule=engine.parse_rule(row["rule"]) if "rule" in row else None,
        conditions=tuple(filter(None, row.get("condition", "").split(";"))),
        date=dt.date.fromisoformat(row["date"]) if "date" in row else None,
        method_uncertainty=(engine.UncertaintyRange(method, Decimal(0)),) if method else (),
        oxygen_corrected=row.get("oxygen") == "corrected",
        **{name: Decimal(row[name]) for name in _NUMBERS if row.get(name, "corrected") != "corrected"},
    )


def _of_a_file(case, limits, terms):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "results.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list({name: None for row in case["rows"] for name in row}))
            writer.writeheader()
            writer.writerows(case["rows"])
        contents = assessment.read_file(path, specification=limits, catalog=terms["catalog"])
    document = assessment.as_json(assessment.assess(contents, limits, **terms))
    return {"verdict": document["samples"][0]["verdict"], "results": document["results"]}
