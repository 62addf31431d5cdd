import json

import pytest

from conformity.trail.models import Entry
from labcompliance.commands import evaluate
from tests.fixtures.api import places
from tests.fixtures.catalog import make_specification

LEAD = {"sample": "W-1", "parameter": "lead", "result": "9.2", "unit": "µg/L", "uncertainty": "1.4"}
WATER = "eu-drinking-water-2020-2184"


def test_it_answers_as_the_command_does_and_stores_nothing(api, tmp_path, capsys):
    file = tmp_path / "results.csv"
    file.write_text(f"{','.join(LEAD)}\n{','.join(LEAD.values())}\n", encoding="utf-8")
    evaluate.main([str(file), "--rule", "non-binary", "--spec", WATER, "--format", "json"])
    printed, entries = json.loads(capsys.readouterr().out), Entry.objects.count()
    answer = api.post("evaluate/", {"rule": "non-binary", "spec": WATER, "results": [LEAD]}).json()
    printed["results"][0]["rows"] = [1]
    assert answer == printed
    assert (answer["results"][0]["verdict"], answer["results"][0]["acceptance_upper"]) == ("conditional-pass", "8.6")
    assert Entry.objects.count() == entries


def test_a_json_number_is_never_a_float_nor_a_thousand(api):
    rows = [
        '{"parameter": "a", "result": 0.10000000000000000001, "upper": 0.1}',
        '{"parameter": "b", "result": 1.234, "upper": "1,5"}',
    ]
    answer = api.post("evaluate/", f'{{"decimal": "comma", "results": [{",".join(rows)}]}}').json()
    judged = [(each["result"], each["verdict"]) for each in answer["results"]]
    assert judged == [("0.10000000000000000001", "fail"), ("1.234", "pass")]


def test_the_laboratorys_own_specification_is_found_by_its_code(api, manager):
    make_specification(manager, [{"parameter": "lead", "upper": "5", "unit": "µg/l"}], code="PERMIT")
    (result,) = api.post("evaluate/", {"spec": "PERMIT", "results": [LEAD]}).json()["results"]
    assert (result["upper"], result["verdict"]) == ("5", "fail")


def test_spec_is_never_a_path(api, tmp_path):
    (limits := tmp_path / "limits.csv").write_text("parameter,upper,unit\nlead,5,ug/l\n")
    assert places(api.post("evaluate/", {"spec": str(limits), "results": [LEAD]})) == ["/spec"]


def test_an_unreadable_cell_is_named_and_the_rest_judged(api):
    answer = api.post(
        "evaluate/", {"spec": WATER, "results": [LEAD, LEAD | {"sample": "W-2", "result": "9..2"}]}
    ).json()
    assert [each["reason"] for each in answer["results"]] == [None, "unreadable"]
    assert [(each["row"], each["column"]) for each in answer["problems"]] == [(2, "result")]


@pytest.mark.parametrize(
    ("row", "place"),
    [
        ({"result": "1,234", "uncertainty": None}, "/decimal"),
        ({"uper": "10"}, "/results/0/uper"),
        ({"unit": []}, "/results/0/unit"),
    ],
)
def test_a_doubt_or_an_unknown_field_is_refused_at_its_place(api, row, place):
    assert places(api.post("evaluate/", {"results": [LEAD | row]})) == [place]


def test_the_statement_is_translated_and_the_verdict_is_not(api):
    body = {"spec": WATER, "rule": "non-binary", "results": [LEAD]}
    (sample,) = api.post("evaluate/", body, headers={"Accept-Language": "pl"}).json()["samples"]
    assert sample["verdict"] == "conditional-pass"
    assert "warunkowo" in sample["statement"].lower()
