import csv
import io
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from labcompliance.cli import main
from tests.tables.workbooks import ods, xls, xlsx

ROOT = Path(__file__).parents[2]
EU = ("--spec", "eu-drinking-water-2020-2184")


@pytest.fixture
def evaluate(tmp_path, capsys):
    def run(content, *options):
        path = tmp_path / "results.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["evaluate", str(path), *options]), *capsys.readouterr()

    return run


@pytest.fixture
def judged(evaluate):
    return lambda content, *options: json.loads(evaluate(content, "--format", "json", *options)[1])


def test_json_gives_each_result_and_each_sample(judged):
    document = judged("sample,parameter,result,unit,U\nW-1,Pb,0.0092,mg/L,0.0014", *EU, "--rule", "non-binary")
    # u = 0.7 µg/l, so the limit of 10 lies 1.143 u above the result, and Φ(1.143) = 0.87345.
    assert document["results"] == [
        {
            "rows": [2],
            "sample": "W-1",
            "parameter": "Pb",
            "result": "9.2",
            "unit": "µg/l",
            "uncertainty": "1.4",
            "lower": None,
            "upper": "10",
            "rule": "non-binary",
            "verdict": "conditional-pass",
            "reason": None,
            "case": 2,
            "acceptance_lower": None,
            "acceptance_upper": "8.6",
            "probability_of_conformity": pytest.approx(0.87345, abs=1e-5),
            "risk": pytest.approx(0.12655, abs=1e-5),
            "flags": ["unit-converted"],
        }
    ]
    (sample,) = document["samples"]
    assert (sample["sample"], sample["verdict"]) == ("W-1", "conditional-pass")
    assert "conditionally" in sample["statement"].lower()


def test_results_follow_the_file_and_sums_follow_their_sample(judged):
    content = "sample,parameter,result,unit\nA,nitrate,40,mg/l\nB,lead,1,µg/l\nA,nitrite,0.3,mg/l\nB,lead,2,µg/l"
    results = judged(content, *EU, "--rule", "simple:on=maximum")["results"]
    assert [(each["sample"], each["rows"]) for each in results] == [
        ("A", [2]),
        ("B", [3, 5]),
        ("A", [4]),
        ("A", [2, 4]),
    ]
    assert results[-1]["result"] == "0.9"


def test_a_row_s_own_date_and_rule_win_over_the_options(judged):
    content = "sample,parameter,result,unit,date,rule\nA,lead,7,µg/l,2026-06-01,shared-risk\nB,lead,7,µg/l,,"
    results = judged(content, *EU, "--date", "2040-01-01")["results"]
    assert [(each["upper"], each["rule"]) for each in results] == [("10", "shared-risk"), ("5", "simple")]


def test_a_row_s_own_condition_wins_over_the_option(judged, tmp_path):
    (limits := tmp_path / "limits.csv").write_text("parameter,upper,unit,condition\nx,65,dB,day\nx,55,dB,night")
    content = "parameter,result,unit,condition\nx,60,dB,night\nx,60,dB,"
    results = judged(content, "--spec", str(limits), "--condition", "day")["results"]
    assert [each["verdict"] for each in results] == ["fail", "pass"]


@pytest.mark.parametrize("upper", ["1,250", "1.25"])
def test_the_decimal_option_reaches_limits_only_where_they_are_in_doubt(judged, tmp_path, upper):
    (limits := tmp_path / "limits.csv").write_text(f"parameter;upper\nx;{upper}")
    (result,) = judged("parameter;result\nx;1,300", "--spec", str(limits), "--decimal", "comma")["results"]
    assert (result["result"], result["verdict"]) == ("1.300", "fail")


def test_nitrate_as_n_is_converted_before_it_is_judged(judged):
    result = judged("parameter,result,unit\nNitrate as N,12,mg/L", *EU)["results"][0]
    assert (result["verdict"], result["result"][:4]) == ("fail", "53.1")


@pytest.mark.parametrize(
    "content", ["parameter,result,unit\nlead,1,µg/l\ncadmium,,µg/l", "Pb (µg/l),Leed (µg/l)\n1,99"]
)
def test_a_missing_or_misspelt_parameter_leaves_the_sample_incomplete(judged, content):
    assert judged(content, *EU)["samples"][0]["verdict"] == "incomplete"


def test_csv_has_the_same_columns_and_keeps_text_as_text(evaluate, judged):
    content = "sample,parameter,result,upper\n=A1,x,-0.50,0"
    (row,) = csv.DictReader(io.StringIO(evaluate(content, "--format", "csv")[1]))
    assert list(row) == [*judged(content)["results"][0], "sample_verdict"]
    assert (row["sample"], row["result"], row["sample_verdict"]) == ("'=A1", "-0.50", "pass")


def test_unreadable_cells_exit_1_and_the_rest_is_judged(evaluate):
    status, out, err = evaluate("parameter,result,upper\nx,9..2,10\ny,11,10", "--format", "json")
    assert status == 1
    assert "Row 2, column result" in err
    assert [(each["verdict"], each["reason"]) for each in json.loads(out)["results"]] == [
        ("not-evaluated", "unreadable"),
        ("fail", None),
    ]


@pytest.mark.parametrize(
    ("content", "options", "remedy"),
    [
        ("parameter;result\nx;1,234", (), "--decimal comma"),
        ("parameter,result\nx,1", ("--column", "result"), "FIELD=HEADER"),
        ("parameter,result\nx,1", ("--column", "result=Wert"), "The columns are: parameter, result"),
        ("parameter,result\nx,1", ("--profile", "none"), "esdat, ices, wqx3"),
        ("parameter,result\nx,1", (*EU, "--rule", "guarded-rejection"), "does not allow"),
        ("parameter,result,rule\nx,1,guarded-rejection", EU, "Row 2"),
        ("parameter,result\nx,1", (*EU, "--condition", "on the Moon"), "no condition"),
        ("parameter,result\nx,1", ("--output", "no/such/folder/out.csv"), "cannot be written"),
        ("parameter,result\n", (), "no results"),
    ],
)
def test_a_refusal_exits_2_with_its_remedy_and_no_output(evaluate, content, options, remedy):
    status, out, err = evaluate(content, *options)
    assert (status, out) == (2, "")
    assert remedy in err


def test_output_goes_to_a_file_but_never_over_the_input(evaluate, tmp_path):
    content = "parameter,result,upper\nx,1,2"
    assert evaluate(content, "--format", "csv", "--output", str(tmp_path / "out.csv"))[:2] == (0, "")
    assert "pass" in (tmp_path / "out.csv").read_text()
    assert evaluate(content, "--output", str(tmp_path / "results.csv"))[0] == 2
    assert (tmp_path / "results.csv").read_text() == content


def test_the_table_shows_users_text_as_typed_and_never_as_control_codes(evaluate):
    content = "sample,parameter,result,upper,\x1b[2Jnote\n[red]W[/] :smile:\x1b[2J,Pb <LOQ & Cd,0.038,0.035,"
    _status, out, err = evaluate(content)
    assert all(text in out for text in ("[red]W[/] :smile:", "Pb <LOQ & Cd", "0.038", "0.035"))
    assert "\x1b" not in out + err


def test_the_language_words_the_table_but_not_the_codes(evaluate, judged):
    content = "parameter,result,upper\nx,0.5,1"
    assert "Wynik" in evaluate(content, "--language", "pl")[1]
    assert judged(content, "--language", "sr-cyrl")["results"] == judged(content)["results"]


def as_typed(rows):
    return [[float(cell) if re.fullmatch(r"\d+(\.\d*[1-9])?", cell) else cell for cell in row] for row in rows]


def as_serbian_excel(rows):
    return "\r\n".join(";".join(re.sub(r"(?<=\d)\.", ",", cell) for cell in row) for row in rows).encode("cp1250")


@pytest.mark.parametrize("save", [as_serbian_excel, *(lambda rows, w=w: w(as_typed(rows)) for w in (xlsx, xls, ods))])
def test_the_example_gives_the_same_results_however_it_is_saved(judged, save):
    text = (ROOT / "examples/drinking-water.csv").read_text("utf-8")
    options = (*EU, "--rule", "non-binary")
    expected = judged(text, *options)
    assert [each["verdict"] for each in expected["samples"]] == ["pass", "conditional-pass", "fail"]
    assert judged(save(list(csv.reader(text.splitlines()))), *options) == expected


@pytest.mark.parametrize(
    "command", re.findall(r"^labcompliance (.*)", (ROOT / "docs/files.md").read_text("utf-8"), re.M)
)
def test_the_manual_s_commands_run(command, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert main(shlex.split(command)) == 0


def test_evaluate_loads_no_django():
    code = "import sys; from labcompliance.cli import main; main(sys.argv[1:]); sys.exit('django' in sys.modules)"
    command = [sys.executable, "-c", code, "evaluate", "examples/drinking-water.csv", *EU]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, check=False).returncode == 0


def test_a_specifications_unused_columns_are_listed(evaluate, tmp_path):
    (limits := tmp_path / "limits.csv").write_text("parameter,lower,ceiling,shift\npH,6.5,9,night\n")
    status, _output, errors = evaluate("parameter,result\npH,10", "--spec", str(limits))
    assert (status, errors) == (0, "Unused columns of the specification: ceiling, shift\n")


@pytest.mark.parametrize("header", ["uper", "conditon"])
def test_a_misspelt_column_of_a_specification_is_refused(evaluate, tmp_path, header):
    (limits := tmp_path / "limits.csv").write_text(f"parameter,lower,{header}\npH,6.5,9\n")
    status, _output, errors = evaluate("parameter,result\npH,10", "--spec", str(limits))
    assert (status, header in errors) == (2, True)


def test_a_dash_in_a_headers_brackets_states_no_unit(judged):
    (result,) = judged("parameter,result,unit,uncertainty [-],upper\nlead,9.2,µg/l,1.4,10")["results"]
    assert (result["uncertainty"], result["verdict"]) == ("1.4", "pass")


def test_interleaved_samples_come_out_in_the_files_order(judged):
    rows = [f"S-{row // 4 * 2 + row % 2},p{row},{row % 20},10" for row in range(42)]
    results = judged("\n".join(["sample,parameter,result,upper", *rows]))["results"]
    assert [(each["rows"], each["verdict"]) for each in results] == [
        ([row + 2], "pass" if row % 20 <= 10 else "fail") for row in range(42)
    ]


def test_a_person_is_told_that_shipped_limits_are_unchecked(capsys):
    assert main(["evaluate", "examples/drinking-water.csv", "--spec", "eu-drinking-water-2020-2184"]) == 0
    assert "nobody has checked them against the official gazette" in capsys.readouterr().err


def test_a_lone_member_of_a_sum_cannot_pass_for_want_of_an_uncertainty(judged):
    content = "parameter,result,unit,U\nLead,1,µg/l,0.1\nPFOA,0.9,µg/l,"
    document = judged(content, *EU, "--rule", "non-binary", "--date", "2026-06-01")
    assert document["samples"][0]["verdict"] == "incomplete"


def test_a_row_s_own_condition_keeps_the_option_where_the_two_do_not_conflict(judged):
    content = "parameter,result,unit,condition\nNitrite,0.3,mg/l,selenium-rich geology"
    (result,) = judged(content, *EU, "--condition", "leaving the treatment works")["results"]
    assert (result["upper"], result["verdict"]) == ("0.10", "fail")


def test_a_limit_repeated_from_the_permit_keeps_the_permit_s_reference_oxygen(judged, tmp_path):
    (permit := tmp_path / "permit.csv").write_text("parameter,upper,unit,reference_oxygen\nNOx,200,mg/Nm3,3")
    (result,) = judged("parameter,result,unit,GVE,O2\nNOx,150,mg/Nm3,200,12", "--spec", str(permit))["results"]
    assert (result["result"], result["verdict"]) == ("300", "fail")


@pytest.mark.parametrize(
    ("content", "verdict"),
    [
        ("sample,parameter,result,unit,date\nA,Cd,1,µg/l,2036-02-01\nA,Pb,8,µg/l,", "fail"),
        ("sample,parameter,result,unit\nA,Cd,1,µg/l\n,Pb,19,µg/l", "incomplete"),
        ("sample,parameter,result,unit,GVE\nA,NOx,150,mg/Nm3,200\nA,NOx,400,mg/Nm3,", "incomplete"),
    ],
)
def test_what_is_written_in_a_first_row_only_lets_no_sample_pass(judged, content, verdict):
    assert [each["verdict"] for each in judged(content, *EU, "--date", "2030-01-01")["samples"]] == [verdict]


@pytest.mark.parametrize(("name", "verdict"), [("Nitrate", "fail"), ("nitrate", "fail"), ("Nitrate as NO3", "pass")])
def test_letter_case_does_not_change_which_nitrate_an_act_means(judged, name, verdict):
    """The limit is 10 mg/l as N, and 12 mg/l of NO3 is 2.7 of N."""
    document = judged(f"parameter,result,unit\n{name},12,mg/l", "--spec", "us-drinking-water-40-cfr-141")
    assert document["results"][0]["verdict"] == verdict


def test_a_misspelt_column_whose_cells_hold_their_unit_holds_the_sample_back(judged):
    document = judged("sample,Cadmium (µg/L),Leed,Bottle\nA,1,15 µg/L,1 l", *EU)
    assert [each["parameter"] for each in document["results"]] == ["Cadmium", "Leed"]
    assert document["samples"][0]["verdict"] == "incomplete"
