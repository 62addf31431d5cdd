import datetime

import pytest

from conformity.refusal import Refusal
from conformity.tables import Question
from tests.assessment.readings import read, summary
from tests.tables.workbooks import xlsx


def test_columns_in_another_order_give_the_same_results_and_the_unknown_one_is_listed():
    one = read("sample,Pb (µg/L),Cd [µg/L]\nW-1,9.2,<0.5")
    other = read("No.,Cd [µg/L],Courier,sample,Pb (µg/L)\n1,<0.5,van,W-1,9.2")
    assert sorted(summary(one)) == sorted(summary(other)) == ["W-1|Cd|<0.5|µg/L|", "W-1|Pb|9.2|µg/L|"]
    assert other.unused == ["No.", "Courier"]


def test_a_column_of_results_under_an_unknown_name_is_kept():
    assert summary(read("sample,Leed (µg/L)\nW-1,12")) == ["W-1|Leed|12|µg/L|"]


def test_a_column_that_is_mostly_without_data_still_holds_results():
    reading = read("sample,Lx\n" + "N-1,N/D\n" * 9 + "N-2,61.5", nd="no-result")
    assert summary(reading) == ["N-2|Lx|61.5||"]


def test_a_row_with_nothing_but_placeholders_is_listed():
    reading = read("sample;Pb (µg/L);Cd (µg/L)\nW-1;N/D;----\nW-2;3;N/D", nd="no-result")
    assert summary(reading) == ["W-2|Pb|3|µg/L|"]
    assert reading.skipped == [((2, ["W-1", "N/D", "----"]), "The row holds no result.")]


def test_blank_cells_were_not_requested():
    reading = read("sample,Pb,Cd,Ni,Zn\nW-1,,----,0,-0.002")
    assert summary(reading) == ["W-1|Ni|0||", "W-1|Zn|-0.002||"]
    assert reading.notes == ["2 cells hold no result."]


@pytest.mark.parametrize(
    "content",
    [
        "sample,Pb (µg/L),U,Cd (µg/L),U\nW-1,9,1,2,10%",
        "sample,Pb µg/L,Cd µg/L,Cd U (%),U(Pb)\nW-1,9,2,10,1",
        "sample,Pb,U,Cd,U\n,µg/L,µg/L,µg/L,%\nW-1,9,1,2,10",
        "sample,Pb (µg/L),Cd (µg/L),U Pb,U (%) Cd\nW-1,9,2,1,10",
        "sample,Pb (µg/L),Nesigurnost (U),Cd (µg/L),U (%) (Cd)\nW-1,9,1,2,10",
        "sample,Pb,±,Cd,U (%)\n,µg/L,,µg/L,\nW-1,9,1,2,10",
    ],
)
def test_each_uncertainty_finds_its_parameter(content):
    assert summary(read(content)) == ["W-1|Pb|9|µg/L|1", "W-1|Cd|2|µg/L|10%"]


def test_a_lone_u_may_be_uranium():
    content = "sample,Pb (µg/L),U (µg/L)\nW-1,9,40"
    with pytest.raises(Question, match="--u-column uranium"):
        read(content)
    assert summary(read(content, u_column="uranium")) == ["W-1|Pb|9|µg/L|", "W-1|U|40|µg/L|"]
    assert summary(read(content, u_column="uncertainty")) == ["W-1|Pb|9|µg/L|40"]


def test_potassium_is_not_a_coverage_factor():
    assert summary(read("sample,Na (mg/L),K (mg/L)\nW-1,9,3")) == ["W-1|Na|9|mg/L|", "W-1|K|3|mg/L|"]


def test_a_profile_builds_samples_and_dates_from_several_columns():
    reading = read(
        "Estación;Año;Mes;Ld;LAeq\nN-7;2025;11;N/D;61,5".encode("cp1252"),
        columns={"sample": ["Estación", "Año", "Mes"], "date": ["Año", "Mes"]},
        constants={"unit": "dB"},
        nd="no-result",
    )
    assert summary(reading) == ["N-7 2025 11|LAeq|61.5|dB|"]
    assert reading.records[0].measurement.date == datetime.date(2025, 11, 1)


def test_a_profile_picks_results_from_an_instrument_export_with_two_header_rows():
    rows = [
        ["Run", None, "65 Cu", None, "89 Y (ISTD)"],
        ["File", "Type", "Conc. [ppb]", "Raw Conc. [ppb]", "CPS"],
        ["r1", "Standard", 50, 50, 9000],
        ["r2", "Sample", 120.5, 1.205, 9100],
    ]
    reading = read(
        xlsx(rows),
        two_header_rows=True,
        result_headers="{parameter} / Conc. [{unit}]",
        columns={"sample": "Run / File"},
        keep={"Run / Type": ["Sample"]},
        names={"65 Cu": "copper"},
    )
    assert summary(reading) == ["r2|copper|120.5|ppb|"]
    assert [each.row.number for each in reading.skipped] == [3]


def test_samples_may_run_across_the_header():
    reading = read("Parametar;Jedinica;MDK;W-1;W-2\nolovo;µg/L;10;9,2;<1")
    assert summary(reading) == ["W-1|olovo|9.2|µg/L|", "W-2|olovo|<1|µg/L|"]
    assert {record.measurement.limit.upper for record in reading.records} == {10}


@pytest.mark.parametrize("corner", ["Parameter", "Sample", ""])
def test_parameters_down_the_first_column_may_carry_their_units(corner):
    reading = read(f"{corner},W-1,W-2\nDate,2026-01-01,2026-01-02\nlead (µg/L),3,12\nBenzo(a)pyrene [ng/L],1,")
    assert summary(reading) == ["W-1|lead|3|µg/L|", "W-2|lead|12|µg/L|", "W-1|Benzo(a)pyrene|1|ng/L|"]
    assert [record.measurement.date.day for record in reading.records] == [1, 2, 1]


def test_samples_may_be_named_by_their_dates():
    assert summary(read("parameter,2026-01-01,2026-02-01\nlead,1,2")) == ["2026-01-01|lead|1||", "2026-02-01|lead|2||"]


def test_samples_may_be_labelled_above_the_header_and_a_second_table_is_set_aside():
    reading = read(
        "Client:,Fictional,Type:,REG,REG\n"
        ",,ACME Sample number:,A1,A2\n"
        ",,Sample date:,26/11/2025,27/11/2025\n"
        "Analyte group/Analyte,Units\n"
        "Metals by ICP\n"
        "Lead,mg/L,,0.02,----\n"
        "Zinc,mg/L,,<0.1,0.3\n"
        "QC:,,Type:,REG,LCS,MB\n"
        ",,ACME Sample number:,Q1,Q2,Q3\n"
        "Lead,%,,99,101,100\n"
    )
    assert summary(reading) == ["A1|Lead|0.02|mg/L|", "A1|Zinc|<0.1|mg/L|", "A2|Zinc|0.3|mg/L|"]
    assert [record.measurement.date.day for record in reading.records] == [26, 26, 27]
    assert [each.row.number for each in reading.skipped] == [1, 5, 8, 9, 10]


@pytest.mark.parametrize(
    ("content", "refusal"),
    [
        ("sample,Se (µg/L),U (µg/L),Uncertainty (%)\nW-1,2,45,10", "--u-column uranium"),
        ("sample,Pb (µg/L),LOQ,U (µg/L)\nW-1,9,2,2", "--u-column uranium"),
        ("sample,Lead,Iron,U (Pb),U (Fe)\nW-1,1,190,0.2,30", "which results"),
        ("sample,Sign,Pb,Sign,Cd\nW-1,>,8,,1", "which results"),
        ("sample,MDK,Pb,MDK,Cd\nW-1,10,8,5,7", "which results"),
        ("parameter,unit,W-1,W-2\nPb,µg/L,1,2\nparameter,unit,W-1,W-2\nE. coli,CFU/100 ml,5,0", "second table"),
        ("parameter,unit,W-1,U,W-2\nPb,µg/L,1,0.2,9.5", "one sample"),
        ("parameter,unit,W-1,,W-2,\nPb,µg/L,1,19,2,3", "one sample"),
    ],
)
def test_a_column_is_not_given_to_results_that_it_may_not_belong_to(content, refusal):
    with pytest.raises(Refusal, match=refusal):
        read(content)


@pytest.mark.parametrize(
    ("content", "result"),
    [
        ("sample,pH (units)\nW-1,11", "W-1|pH|11|units|"),
        ("sample,E coli\nW-1,TNTC", "W-1|E coli|TNTC||"),
        ("sample,Cd,Pb,Sign\nW-1,-,,>", "W-1|Pb|>||"),
        ("sample,unit,Nitrati (kao N)\nW-1,mg/L,20", "W-1|Nitrati (kao N)|20|mg/L|"),
    ],
)
def test_no_result_and_no_part_of_its_name_is_lost(content, result):
    assert summary(read(content)) == [result]


def test_a_row_of_units_may_not_contradict_the_header():
    (problem,) = read("sample,Pb (µg/L)\n,mg/L\nW-1,1").problems
    assert "The header says µg/L" in problem.message


def test_a_crosstab_keeps_its_row_of_units_and_a_replicate_in_words():
    reading = read("parameter,U,W-1,W-1,W-2\n,%,CFU/ml,CFU/ml,CFU/l\nE. coli,8,1,TNTC,2")
    assert summary(reading) == ["W-1|E. coli|1|CFU/ml|8%", "W-1|E. coli|TNTC|CFU/ml|8%", "W-2|E. coli|2|CFU/l|8%"]
