import datetime

import openpyxl
import pytest

from conformity import tables
from conformity.refusal import Refusal
from conformity.tables import limits
from tests.tables.workbooks import Percent, ods, saved, xls, xlsx


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_cells_are_read_as_the_spreadsheet_shows_them(write):
    values = [0.1, 0.1 + 0.2, 10, 0.00003, Percent(0.125), datetime.date(2026, 4, 3), " <0,5 "]
    (row,) = tables.read(write([[], values])).rows
    assert row == (2, ["0.1", "0.3", "10", "0.00003", "12.5%", "2026-04-03", "<0,5"])


def test_a_failed_formula_is_not_an_empty_cell():
    assert tables.read(xlsx([["lead", "#DIV/0!", "mg/L"]])).rows[0].cells == ["lead", "#ERROR!", "mg/L"]


def test_a_cell_merged_downwards_belongs_to_each_of_its_rows():
    book = openpyxl.Workbook()
    book.active.append(["W-1", "lead"])
    book.active.append([None, "zinc"])
    book.active.merge_cells("A1:A2")
    assert tables.read(saved(book)).rows[1].cells == ["W-1", "zinc"]


def two_sheets(second_state):
    book = openpyxl.Workbook()
    book.active.append(["Cover page"])
    for title, state in (("March", "visible"), ("April", second_state)):
        sheet = book.create_sheet(title)
        sheet.sheet_state = state
        sheet.append(["parameter", "result"])
        sheet.append([title, 1])
    return saved(book)


def test_cover_and_hidden_sheets_are_passed_over():
    table = tables.read(two_sheets("hidden"))
    assert (table.sheet, table.other_sheets) == ("March", ("Sheet",))


def test_two_sheets_of_results_raise_a_question_that_the_option_answers():
    with pytest.raises(tables.Question) as asked:
        tables.read(two_sheets("visible"))
    assert (asked.value.option, list(asked.value.choices)) == ("sheet", ["March", "April"])
    assert tables.read(two_sheets("visible"), sheet="april").rows[1].cells == ["April", "1"]


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_loaded():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ZZ900000"] = 1
    with pytest.raises(Refusal, match="spans more than"):
        tables.read(saved(book))


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(Refusal, match="unpacks to more than"):
        tables.read(xlsx([[1]]))
