import datetime
from decimal import Decimal

import pytest

from conformity import tables
from conformity.engine import Term
from conformity.library import (
    ACTS,
    limit_from_row,
    limit_to_row,
    load_specification,
    read_specification,
    shipped_specification,
    specification_table,
)
from conformity.refusal import Refusal


def limits(text, encoding="utf-8"):
    return read_specification(text.encode(encoding), "permit.csv").specification.limits


def reasons(text):
    with pytest.raises(Refusal) as refusal:
        limits(text)
    return refusal.value.reasons


@pytest.mark.parametrize(("write", "suffix"), [(tables.csv_bytes, "csv"), (tables.xlsx_bytes, "xlsx")])
@pytest.mark.parametrize("name", [name for name, act in ACTS.items() if not act.is_template])
def test_an_export_reads_back_the_same(name, write, suffix):
    shipped = shipped_specification(name)
    again = read_specification(write(*specification_table(shipped)), f"{name}.{suffix}").specification
    assert (again.name, again.limits, again.forbidden_rules) == (name, shipped.limits, shipped.forbidden_rules)
    assert [limit.upper_text for limit in again.limits] == [limit.upper_text for limit in shipped.limits]


def test_the_exported_template_takes_a_permits_limits(tmp_path):
    exported = tables.csv_bytes(*specification_table(shipped_specification("uredba-5-2016")))
    (tmp_path / "permit.csv").write_bytes(exported + b"NOx,,,,,200,,mg/Nm3\r\n")
    permit = load_specification(str(tmp_path / "permit.csv")).specification
    assert (str(permit.prescribed_rule), permit.limits[0].parameter) == ("uredba-5-2016", "nitrogen-oxides")


def test_only_a_parameter_and_a_limit_are_required():
    found = limits("parameter,upper\nPb,<0.10\nWidget gap,5\nSalmonella,absent\n")
    assert [(each.parameter, each.upper_text, each.text) for each in found] == [
        ("lead", "<0.10", ""),
        ("Widget gap", "5", ""),
        ("salmonella", None, "absent"),
    ]


def test_a_serbian_spreadsheet_is_read():
    text = "Dozvola\r\nParametar;Gornja granica;Jedinica;Važi od\r\nŽiva;0,005;mg/l;1.3.2026.\r\nCink;1,250;mg/l;\r\n"
    mercury, zinc = limits(text, "cp1250")
    assert (mercury.parameter, mercury.upper_text, mercury.valid_from) == (
        "mercury",
        "0.005",
        datetime.date(2026, 3, 1),
    )
    assert zinc.upper_text == "1.250"


@pytest.mark.parametrize("number", ["1,250", "2.500"])
def test_a_number_with_two_readings_is_asked_about(number):
    with pytest.raises(tables.Question) as question:
        limits(f"parameter;upper\nZn;{number}\n")
    assert question.value.option == "decimal"
    answered = read_specification(f"parameter;upper\nZn;{number}\n".encode(), "a.csv", decimal="comma")
    assert answered.specification.limits[0].upper_text == {"1,250": "1.250", "2.500": "2500"}[number]


def test_a_workbooks_numbers_keep_their_point_beside_text_with_commas():
    book = tables.xlsx_bytes(["parameter", "upper"], [["Zn", Decimal("1.125")], ["Cu", "<0,5"]])
    found = read_specification(book, "permit.xlsx").specification.limits
    assert [each.upper_text for each in found] == ["1.125", "<0.5"]


def test_every_problem_is_named_by_its_row():
    found = reasons(
        "parameter,lower,upper,binding,valid_from,cas,each_of_class\n"
        "Pb,,ten,binding\nCd,5,1\n\nNi\n,,4\nZn,,4,,03/04/2026,7440-66-5\nCu,,2\nAny,,1,,,,herbicide\n"
    )
    assert [each.partition(":")[0] for each in found[1:]] == [f"Row {row}" for row in (2, 2, 3, 5, 6, 7, 7, 9)]
    assert "Column “upper”: “ten” is not a number" in found[1]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("parameter,unit\nPb,mg/l\n", "no header row"),
        ("parameter,upper\n", "no limits"),
        ("parameter,upper,lowr\nPb,2,1\n", "misspelt `lower`"),
        ("parameter,upper,max\nPb,2,1\n", "Two columns"),
        ("parameter,upper\nPb,0,5\nCd,1\nNi,2\n", "more cells than headers"),
        ("parameter,upper,text\nPb,2,absent\n", "either numeric or qualitative"),
        ("parameter,text\nSalmonella,absent in 25 g\n", "Give “absent” as the answer, and /25 g as the unit"),
        ("parameter,text\nSalmonella,odsutna u 25 g\n", "/25 g as the unit"),
        ("parameter,upper,valid_from,valid_to\nPb,2,2027-01-01,2026-01-01\n", "ends before it begins"),
        ("parameter,upper,sum_of\nBoth,2,Pb + lead\n", "twice"),
        ("parameter,upper,sum_of\nBoth,2,Pb +\n", "cannot be read"),
        ("parameter,upper,sum_of\nPb,2,Pb + Cd\n", "own member"),
        ("parameter,upper,reference_oxygen\nNOx,2,21\n", "oxygen content of 21"),
        ("parameter,upper,rule\nPb,2,simple\nCd,1,rss\n", "only one rule"),
        ("parameter,upper,forbidden_rules\nPb,2,guarded\n", "no decision rule"),
        ("parameter,upper,rule,forbidden_rules\nPb,2,non-critical,guarded-rejection\n", "prescribed and forbidden"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(text, reason):
    assert reason in " ".join(reasons(text))


def test_other_columns_are_listed_as_unused():
    assert read_specification(b"parameter,upper,price\nPb,2,30\n", "a.csv").unused_columns == ("price",)


def test_a_row_keeps_weights_units_and_dates():
    row = {"parameter": "TEQ", "upper": "0.10", "sum_of": "0.1*PCB 153 + Pb/3 [ng/l]", "valid_to": datetime.date.max}
    limit = limit_from_row(row | {"censored_members": "half", "allowed_exceedances": 0})
    assert limit.sum_of == (Term("pcb-153", Decimal("0.1")), Term("lead", divisor=Decimal(3), unit="ng/l"))
    assert limit.allowed_exceedances == 0
    assert limit_from_row(limit_to_row(limit)) == limit


def test_a_parameter_that_is_a_class_by_definition_needs_no_more_than_its_name():
    assert limit_from_row({"parameter": "Total pesticides", "upper": "0.5"}).sum_of_class == "pesticide"


@pytest.mark.parametrize(("unit", "slug"), [("mg/Nm³", "nitrogen-dioxide"), ("mg/L", "nitrite"), ("ppm", "NO2")])
def test_the_unit_tells_which_no2_a_row_limits(unit, slug):
    assert limit_from_row({"parameter": "NO2", "upper": "1", "unit": unit}).parameter == slug
