"""Workbooks written by other libraries than those under test. A ``Percent`` is formatted as one."""

import datetime
import io

import openpyxl
import xlwt
from odf import opendocument, table, text


class Percent(float):
    pass


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(rows):
    book = openpyxl.Workbook()
    for down, row in enumerate(rows, 1):
        for across, value in enumerate(row, 1):
            cell = book.active.cell(down, across, value)
            if isinstance(value, Percent):
                cell.number_format = "0.0%"
    return saved(book)


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Results")
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            pattern = {Percent: "0.0%", datetime.date: "DD/MM/YYYY"}.get(type(value), "General")
            sheet.write(down, across, value, xlwt.easyxf(num_format_str=pattern))
    return saved(book)


def ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Results")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row or [""]:
            if isinstance(value, datetime.date):
                cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
            elif isinstance(value, str):
                cell = table.TableCell(valuetype="string")
            else:
                cell = table.TableCell(valuetype="percentage" if isinstance(value, Percent) else "float", value=value)
            cell.addElement(text.P(text=str(value)))
            line.addElement(cell)
    book.spreadsheet.addElement(sheet)
    return saved(book)
