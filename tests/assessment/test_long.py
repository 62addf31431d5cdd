import pytest

from conformity.assessment import read_entries
from conformity.engine import ValueKind
from conformity.refusal import Refusal
from conformity.tables import Question
from tests.assessment.readings import read, summary, values
from tests.tables.workbooks import Percent, xlsx


@pytest.mark.parametrize(
    "header",
    [
        " SAMPLE ID ;Parameter;RESULT;Units;Expanded_Uncertainty",
        "Oznaka uzorka;Parametar;Rezultat;Jedinica mere;Merna nesigurnost",
        "Узорак;Параметар;Резултат;Јединица;Мерна несигурност",
        "Nr probki;Wskaźnik;Wynik;Jednostka;Niepewność rozszerzona (k=2)",
        "Uzorak / Sample;Parametar / Parameter;Rezultat / Result;J.m.;±U",
    ],
)
def test_headers_are_matched_in_any_case_spacing_and_language(header):
    assert summary(read(f"{header}\nW-1;lead;9,2;µg/L;1,4")) == ["W-1|lead|9.2|µg/L|1.4"]


def test_titles_footers_and_repeated_headers_are_listed_with_their_reasons():
    header = "sample,parameter,result,remark"
    reading = read(f"Report 7\nDate:,2026-03-02\n\n{header}\nW-1,lead,1,\n{header}\nW-2,lead,,\nSigned A. Analyst")
    assert [(record.row, record.text) for record in reading.records] == [(5, "1"), (7, "")]
    assert reading.unused == ["remark"]
    assert [[row.number, reason, row.cells[0]] for row, reason in reading.skipped] == [
        [1, "The row is above the header.", "Report 7"],
        [2, "The row is above the header.", "Date:"],
        [6, "The row repeats the header.", "sample"],
        [8, "The row holds no result.", "Signed A. Analyst"],
    ]


def test_a_header_gives_the_unit_and_the_form_of_uncertainty():
    assert summary(read("parameter,Result [mg/L],U (%)\nlead,2,15")) == ["|lead|2|mg/L|15%"]


def test_a_row_of_units_belongs_to_the_header_and_a_total_is_no_sample():
    reading = read("sample,parameter,result,U\n,,mg/L,%\nW-1,lead,2,15\nW\xa02,lead,3,15\nTotal,,5,30")
    assert summary(reading) == ["W-1|lead|2|mg/L|15%", "W 2|lead|3|mg/L|15%"]
    assert [each.row.number for each in reading.skipped] == [2, 5]


def test_empty_cells_and_placeholders_are_missing_while_zero_and_negatives_are_values():
    reading = read("parameter,result\na,\nb,----\nc,0\nd,-0.002\ne,<0.00003")
    assert values(reading) == ["", "", "0", "-0.002", "<0.00003"]


@pytest.mark.parametrize("text", ["abssent", "nan", "inf", "1_000", "0x10", "1e999", "1.2.3", "TRUE"])
def test_a_misspelt_answer_or_a_computer_number_is_queried(text):
    reading = read(f"parameter;result\nlead;{text}\nzinc;1")
    assert [problem[:2] for problem in reading.problems] == [(2, "result")]
    assert [each.measurement.value.kind for each in reading.records] == [ValueKind.UNREADABLE, ValueKind.NUMBER]


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("uncertainty", "-1"),
        ("k", "0"),
        ("dof", "few"),
        ("lower", "low"),
        ("upper", "high"),
        ("rule", "lenient"),
        ("date", "31.02.2026"),
        ("time", "25:00"),
        ("oxygen", "21"),
        ("qualifier", "J"),
        ("sample", ""),
        ("LOQ (µg/L)", "1"),
        ("U (µg/L)", "1"),
    ],
)
def test_any_bad_cell_is_named_and_leaves_its_row_unreadable(column, cell):
    reading = read(f"parameter,result,unit,{column}\nlead,5,mg/L,{cell}")
    assert [problem[:2] for problem in reading.problems] == [(2, column)]
    assert reading.records[0].measurement.value.kind is ValueKind.UNREADABLE


@pytest.mark.parametrize("row", ["lead,9,2,1", "lead,9,2,"])
def test_an_unquoted_decimal_comma_is_not_read_as_two_cells(row):
    (problem,) = read(f"parameter,result,uncertainty\n{row}").problems
    assert "more cells than the header" in problem.message


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234", "0,5"], ["1.234", "0.5"]),
        (["1,234", "0.5"], ["1234", "0.5"]),
        (["1.234", "2.345,6"], ["1234", "2345.6"]),
        (["1 234,5", "< 0,5"], ["1234.5", "<0.5"]),
        (["9.2", "9,2"], ["9.2", "9.2"]),
    ],
)
def test_the_other_numbers_decide_the_decimal_mark(cells, expected):
    assert values(read("parameter;result\n" + "\n".join(f"x;{cell}" for cell in cells))) == expected


def test_a_workbook_number_keeps_its_point_among_decimal_commas():
    content = xlsx([["parameter", "result", "U"], ["a", 1.234, Percent(0.125)], ["b", "<1,234", "0,5"]])
    assert summary(read(content)) == ["|a|1.234||12.5%", "|b|<1.234||0.5"]


@pytest.mark.parametrize(
    ("content", "option", "answers"),
    [
        ("parameter;result\nx;1,234", "decimal", {"point": "|x|1234||", "comma": "|x|1.234||"}),
        ("parameter;result\nx;1.234", "decimal", {"point": "|x|1.234||", "comma": "|x|1234||"}),
        ("parameter,result\nx,N/D", "nd", {"not-detected": "|x|ND||", "no-result": "|x|||"}),
        ("parameter,result,u\nx,5,0.2", "uncertainty_is", {"expanded": "|x|5||0.2", "standard": "|x|5||0.4"}),
    ],
)
def test_two_readings_raise_a_question_that_its_option_answers(content, option, answers):
    with pytest.raises(Question) as asked:
        read(content)
    assert asked.value.option == option
    assert {choice: summary(read(content, **{option: choice}))[0] for choice in asked.value.choices} == answers


def test_two_columns_for_one_field_raise_a_question():
    content = "parameter,result,result\nx,1,2"
    with pytest.raises(Question) as asked:
        read(content)
    assert list(asked.value.choices) == ["result=result @B", "result=result @C"]
    assert values(read(content, columns={"result": "result @C"})) == values(read(content, columns={"result": "@C"}))
    assert values(read(content, columns={"result": "@C"})) == ["2"]


def test_an_unknown_header_for_results_is_refused_until_it_is_named():
    content = "parameter,Messwert\nlead,1"
    with pytest.raises(Refusal, match="--column result=HEADER"):
        read(content)
    assert values(read(content, columns={"result": "messwert"})) == ["1"]


def test_an_uncertainty_typed_with_the_result_takes_the_coverage_factor_of_its_row():
    (record,) = read("parameter;result;k\nx;9,2 ± 1,5;3").records
    assert (record.measurement.uncertainty.text, record.measurement.uncertainty.k) == ("1.5", 3)


def test_entries_are_read_like_rows():
    reading = read_entries(
        [{"parameter": "lead", "result": 0.1}, {"parameter": "zinc", "result": "2", "qualifier": "<"}]
    )
    assert [(record.row, record.text) for record in reading.records] == [(1, "0.1"), (2, "<2")]


def test_a_misspelt_field_of_an_entry_is_refused():
    with pytest.raises(Refusal, match="uncertanty"):
        read_entries([{"parameter": "lead", "result": "1", "uncertanty": "1"}])


@pytest.mark.parametrize(
    ("header", "uncertainty"),
    [
        ("U (±%)", "8%"),
        ("Uncertainty (+/- %)", "8%"),
        ("U (% of result)", "8%"),
        ("U (percent)", "8%"),
        ("Niepewność (wzgl.)", "8%"),
        ("Relative expanded uncertainty", "8%"),
        ("U (log)", "8 log10"),
        ("U (abs. %)", "8"),
        ("U (95 %)", "8"),
        ("U (±µg/L)", "8"),
        ("U (±mg/L)", ""),
        ("U / mg/L", ""),
    ],
)
def test_a_header_says_what_form_an_uncertainty_has(header, uncertainty):
    reading = read(f"parameter;result;unit;{header}\nFe;190;µg/L;8", columns={"uncertainty": header})
    assert summary(reading) == [f"|Fe|190|µg/L|{uncertainty}"]
    assert bool(reading.problems) != bool(uncertainty)


@pytest.mark.parametrize(
    ("header", "cell", "remedy"), [("U (rel.)", "0.15", "in per cent"), ("O2", "corrected to 11 %", "reference oxygen")]
)
def test_a_cell_that_would_be_read_too_kindly_is_refused(header, cell, remedy):
    (problem,) = read(f"parameter,result,{header}\nNOx,150,{cell}").problems
    assert remedy in problem.message


def test_a_word_in_brackets_may_make_another_field_of_a_column():
    (record,) = read("parameter,result,Limit value (minimum),Oxygen,Oxygen (reference)\nx,1,300,12,3").records
    limit = record.measurement.limit
    assert (limit.lower, limit.upper, record.measurement.reference_oxygen) == (300, None, 3)


def test_a_plain_date_does_not_displace_the_sampling_date():
    with pytest.raises(Question, match="date=Sampling date"):
        read("parameter,result,Date,Sampling date\nx,1,2026-01-20,2026-01-10")


@pytest.mark.parametrize("note", ["as N", "x1000", "10³"])
def test_a_column_of_units_does_not_overrule_what_the_header_says_of_the_number(note):
    (problem,) = read(f"parameter,Result ({note}),unit\nNitrate,20,mg/L").problems
    assert note in problem.message


@pytest.mark.parametrize(("header", "unit"), [("U,U unit", "%"), ("LOQ,Unit (LOQ)", "mg/L")])
def test_another_unit_for_an_uncertainty_or_a_reporting_limit_is_not_passed_over(header, unit):
    assert not read(f"parameter,result,unit,{header}\nFe,190,µg/L,8,ug/l").problems
    with pytest.raises(Refusal, match="one unit"):
        read(f"parameter,result,unit,{header}\nFe,190,µg/L,8,{unit}")
