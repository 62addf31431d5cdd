import datetime
import json
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from conformity.assessment import Profile, as_json, assess, load_profile, read_file, shipped_profiles
from conformity.refusal import Refusal
from tests.assessment.readings import read, summary


def test_ices_has_three_kinds_of_uncertainty_and_its_own_signs():
    reading = read(
        "tblsampleid,param,value,munit,qflag,uncrt,metcu\n"
        "1,PB,0.5,ug/l,,0.1,U2\n1,NI,0.5,ug/l,,0.1,SD\n1,ZN,0.5,ug/l,,10,%\n1,CD,2e-2,ug/l,Q,,\n1,CU,1,ug/l,,1,U9"
    )
    assert summary(reading)[:4] == ["1|PB|0.5|ug/l|0.1", "1|NI|0.5|ug/l|0.2", "1|ZN|0.5|ug/l|20%", "1|CD|<0.02|ug/l|"]
    assert {record.measurement.uncertainty.k for record in reading.records[:3]} == {2}
    assert [problem[:2] for problem in reading.problems] == [(6, "uncrt")]


@pytest.mark.parametrize("opened", ["job.Chemistry2e.CSV", "job.Sample2e.CSV"])
def test_esdat_joins_its_two_files_and_leaves_out_quality_control(tmp_path, opened):
    (tmp_path / "job.Chemistry2e.CSV").write_text(
        "SampleCode,ChemCode,OriginalChemName,Prefix,Result,Result_Unit\n"
        "A1,x,Fluoride,<,0.1,mg/L\nA1,x,Sulfate,,-999,-\nB7,x,Fluoride,,3,mg/L\n"
    )
    (tmp_path / "job.Sample2e.CSV").write_text(
        "SampleCode,Sampled_Date_Time,Field_ID,Sample_Type\nA1,04 May 2026 09:30,Well 2,Normal\nB7,,,LAB_D,\n"
    )
    reading = read_file(tmp_path / opened)
    assert summary(reading) == ["A1|Fluoride|<0.1|mg/L|", "A1|Sulfate|||"]
    first = reading.records[0]
    assert (first.sampling_point, first.measurement.date, first.time.hour) == ("Well 2", datetime.date(2026, 5, 4), 9)
    assert [each.reason for each in reading.skipped] == ["The profile leaves out rows whose Sample_Type is “LAB_D”."]
    assert len(read_file(tmp_path / opened, Profile(all_rows=True)).records) == 3


def test_wqx3_keeps_species_apart_and_gives_non_detects_their_limit():
    reading = read(
        "Activity_ActivityIdentifier,Result_Characteristic,Result_MethodSpeciation,Result_Measure,Result_MeasureUnit,"
        "Result_ResultDetectionCondition,DetectionLimit_MeasureA,DetectionLimit_MeasureUnitA\n"
        "a,Nitrate,as N,2.0,mg/L,,,\na,Nitrate,as NO3,8.9,mg/L,,,\na,Lead,,,,Not Detected,0.05,ug/L"
    )
    assert summary(reading) == ["a|Nitrate as N|2.0|mg/L|", "a|Nitrate as NO3|8.9|mg/L|", "a|Lead|ND|ug/L|"]
    assert reading.records[2].measurement.reporting_limit == Decimal("0.05")


def test_a_code_that_is_taught_joins_the_shipped_ones():
    content = "param,value,munit,qflag,uncrt,metcu\nPB,1,ug/l,Q,,\nCD,1,ug/l,L,,"
    assert summary(read(content, codes={"qualifier": {"L": "<"}})) == ["|PB|<1|ug/l|", "|CD|<1|ug/l|"]


def test_a_profile_saved_as_json_loads_equal(tmp_path):
    profile = shipped_profiles()["esdat"]
    (path := tmp_path / "mine.json").write_text(json.dumps(profile.to_dict()))
    assert load_profile(str(path)) == profile


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("colums = {}", "`colums` is not known"),
        ('[columns]\nreslt = "x"', "`reslt` is not known"),
        ('decimal = "dot"', "point, comma"),
        ("[codes.result]\nx = 1", "wrong form"),
        ("= broken", "not valid TOML"),
    ],
)
def test_a_faulty_profile_is_refused(tmp_path, text, cause):
    (path := tmp_path / "mine.toml").write_text(text)
    with pytest.raises(Refusal, match=cause):
        load_profile(str(path))


HEADERS = ["sample", "parameter", "result", "U", "k", "unit", "upper", "date", "Pb (mg/L)", "qualifier", "", "W-1"]
CELLS = [*HEADERS, "lead", "1", "1,234", "0.5", "<", "<2", "ND", "-", "5%", "9 ± 1", "3/4/26", "mg/L", "absent", "²"]


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    st.lists(st.sampled_from(HEADERS), min_size=2, max_size=6, unique=True),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=6), max_size=4),
)
def test_any_table_is_refused_or_has_every_row_accounted_for(header, rows):
    with suppress(Refusal):
        reading = read("\n".join(";".join(row) for row in [header, *rows]))
        as_json(assess(reading))
        if reading.layout == "long":
            seen = {record.row for record in reading.records} | {each.row.number for each in reading.skipped}
            assert len(seen) == sum(map(any, rows))
