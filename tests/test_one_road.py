"""The same samples, sent down every way in, come to the same verdicts. The expected ones are worked out by hand."""

import csv
import json

import pytest
from django.urls import reverse

from conformity.audits.verification.database import check_database
from conformity.contracts.selectors import all_terms
from conformity.contracts.services import register_order
from conformity.insights import tasks as insights
from conformity.insights.what_if.study import Study
from conformity.samples import services
from conformity.samples.judging import engine_sample
from conformity.samples.loading import load_sample
from conformity.samples.models import Sample
from labcompliance.cli import main
from tests.fixtures.api import Caller
from tests.fixtures.catalog import approve, make_method, make_specification
from tests.fixtures.contracts import make_agreement
from tests.fixtures.imports import import_results
from tests.fixtures.samples import enter, make_sample

NOISE = "noise-level-outdoor"
LIMITS = [
    {"parameter": "lead", "upper": "10", "unit": "µg/l"},
    {"parameter": "nitrate", "upper": "50", "unit": "mg/l"},
    {"parameter": "dust", "upper": "20", "unit": "mg/Nm3", "reference_oxygen": "3"},
    {"parameter": "trihalomethanes-total", "upper": "100", "unit": "µg/l", "sum_of": "chloroform + bromoform"},
    {"parameter": NOISE, "upper": "55", "unit": "dB", "condition_parts": "zone 3; day and evening"},
    {"parameter": NOISE, "upper": "45", "unit": "dB", "condition_parts": "zone 3; night"},
]
DAY = "zone 3, day and evening"
RULE = "uredba-5-2016"  # the highest reading fails if it is more than U above the limit
COLUMNS = ("parameter", "result", "unit", "uncertainty", "condition", "oxygen")
#: Each sample's rows, its verdict, and those of its results. All are taken by day, in zone 3.
CASES = {
    "night": ([(NOISE, "50", "dB", "2", "zone 3, night")], "fail", ["fail"]),
    "day-and-night": (
        [(NOISE, "50", "dB", "2"), (NOISE, "46", "dB", "2", "zona 3, noć")],
        "pass",
        ["pass", "pass"],
    ),
    "day-said-twice": ([(NOISE, "50", "dB", "2"), (NOISE, "58", "dB", "2", DAY)], "fail", ["fail"]),
    "replicates": ([("lead", "9", "µg/l", "1"), ("lead", "0.0108", "mg/l", "0.001")], "pass", ["pass"]),
    # 13 × 62.004 / 14.007 = 57.5
    "as-nitrogen": ([("nitrate-as-n", "13", "mg/l", "1")], "fail", ["fail"]),
    # 15 × 18 / 9 = 30
    "oxygen": ([("dust", "15", "mg/Nm3", "1", "", "12")], "fail", ["fail"]),
    "no-oxygen": ([("dust", "15", "mg/Nm3", "1")], "incomplete", ["unit-mismatch"]),
    # 120 ± 5
    "added-up": (
        [("chloroform", "70", "µg/l", "3"), ("bromoform", "50", "µg/l", "4")],
        "fail",
        [*["no-limit"] * 2, "fail"],
    ),
    "censored": ([("lead", "<20", "µg/l", "")], "incomplete", ["range-spans-limit"]),
}
EXPECTED = {name: (verdict, results) for name, (_rows, verdict, results) in CASES.items()}
ROWS = [dict(zip(COLUMNS, row, strict=False), sample=name) for name, (rows, *_rest) in CASES.items() for row in rows]


@pytest.fixture
def agreed(customer, procedure, manager):
    limits = make_specification(manager, LIMITS, prescribed_rule=RULE)
    return make_agreement(customer, limits, by=manager)


def written(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list({name: None for row in rows for name in row}))
        writer.writeheader()
        writer.writerows(rows)
    return path


def in_json(document):
    results = document["results"]
    return {
        each["sample"]: (
            each["verdict"],
            [row["reason"] or row["verdict"] for row in results if row["sample"] == each["sample"]],
        )
        for each in document["samples"]
    }


def outcome(judged):
    return judged.verdict, [each.reason or each.verdict for each in judged.judgements]


def on_record(prefix=""):
    samples = Sample.objects.filter(number__in=[prefix + name for name in CASES])
    return {each.number.removeprefix(prefix): outcome(load_sample(each).judgement) for each in samples}


def test_every_way_in_gives_the_same_verdicts(agreed, analyst, client, tmp_path, capsys):
    found, api, order = {}, Caller(analyst), register_order(agreed.client, by=analyst, statement_requested=True)
    results, limits = written(tmp_path / "results.csv", ROWS), written(tmp_path / "limits.csv", LIMITS)

    main(["evaluate", str(results), "--spec", str(limits), "--rule", RULE, "--condition", DAY, "--format", "json"])
    found["evaluate"] = in_json(json.loads(capsys.readouterr().out))

    body = {"spec": "TEST-SPEC", "conditions": [DAY], "results": ROWS}
    found["the API's evaluate"] = in_json(api.post("evaluate/", body).json())

    import_results((results.name, results.read_bytes()), agreed, analyst, conditions=[DAY])
    found["import"] = on_record()

    client.force_login(analyst)
    for name in CASES:
        rows = [row for row in ROWS if row["sample"] == name]
        typed, sent = (
            make_sample(order, by=analyst, number=f"{way}-{name}", requested=[], conditions=[DAY])
            for way in ("typed", "sent")
        )
        client.post(reverse("samples:grid", args=[typed.pk]), grid_of(typed, rows))
        api.post("results/", {"results": [sent_as(sent, key, **row) for key, row in enumerate(rows)]})
    found["the grid"], found["the API's results"] = on_record("typed-"), on_record("sent-")

    (terms,), study = all_terms(agreed), Study(agreed)
    found["what-if"] = {
        loaded.sample.number: outcome(
            study.judge(engine_sample(loaded.revision, loaded.latest.values(), terms.specification), terms, terms.rule)
        )
        for loaded in map(load_sample, Sample.objects.filter(number__in=CASES))
    }

    for way, verdicts in found.items():
        assert verdicts == EXPECTED, way
    findings = check_database()
    assert (findings.faults, findings.disagreements) == ([], [])


def grid_of(sample, rows):
    lookups, data = services.Lookups(None), {"save": "", "row": []}
    for replicate, row in enumerate(rows, 1):
        key = f"{sample.pk}-{lookups.parameter(row['parameter']).pk}-{replicate}"
        cells = row | {"text": row["result"], "conditions": row.get("condition", "")}
        data["row"].append(key)
        data |= {f"{key}-{name}": text for name, text in cells.items()}
    return data


def sent_as(registered, key, sample, condition="", **row):
    return row | {"sample": registered.number, "key": str(key), "conditions": [condition] if condition else []}


def test_what_if_counts_what_was_requested_and_leaves_out_what_a_statement_does(
    customer, draft_procedure, manager, reviewer, analyst
):
    draft_procedure.accredited_only = True
    draft_procedure.save()
    approve(draft_procedure, manager, reviewer)
    agreement = make_agreement(customer, make_specification(manager, LIMITS), by=manager, rule="simple")
    make_method(manager, [{"parameter": "lead", "unit": "µg/l", "uncertainty": "10%"}], analysts=[analyst])
    order = register_order(customer, by=analyst, statement_requested=True)
    sample = make_sample(order, by=analyst, requested=["lead", "nitrate", "dust"])
    enter(sample, {"lead": "2"}, by=analyst)
    enter(sample, {"nitrate": "90"}, by=analyst, unit="mg/l")  # with no method, so it is not accredited
    assert outcome(load_sample(sample).judgement) == ("incomplete", ["pass", "no-result"])
    rules = insights.start_study(agreement, by=manager).result["study"]["rules"]
    assert rules[0]["verdicts"] == {"pass": 1, "not-evaluated": 1}
