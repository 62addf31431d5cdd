import csv
import io
from decimal import Decimal

import openpyxl
import pytest

from conformity import tables

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", '=HYPERLINK("x","y")', "-1,2+A1"]


def exported(*row):
    return list(csv.reader(io.StringIO(tables.csv_bytes(["a"], [row]).decode("utf-8-sig"), newline="")))[1]


@pytest.mark.parametrize("text", FORMULAS)
def test_csv_keeps_formulas_as_text_in_any_column(text):
    assert exported(text) == ["'" + text]
    assert exported(1, text) == ["1", "'" + text]


@pytest.mark.parametrize(
    ("value", "text"), [("-0.002", "-0.002"), (Decimal("-1.50"), "-1.50"), (Decimal("3E-8"), "0.00000003"), (None, "")]
)
def test_csv_keeps_numbers_as_numbers(value, text):
    assert exported("x", value) == ["x", text]
    assert exported("=x", value) == ["'=x", text]


def test_an_exported_csv_reads_back_as_it_was():
    assert tables.read(tables.csv_bytes(["a", "b"], [["=1+1", "----"]])).rows[1].cells == ["=1+1", "----"]


def test_xlsx_keeps_text_as_text_and_numbers_with_their_places():
    content = tables.xlsx_bytes(["a"], [["=1+1", Decimal("-0.10"), Decimal("0.1234567890123456789")]])
    text, number, long_number = openpyxl.load_workbook(io.BytesIO(content)).active[2]
    assert (text.data_type, text.value) == ("s", "=1+1")
    assert (number.value, number.number_format) == (-0.1, "0.00")
    assert long_number.value == "0.1234567890123456789"
