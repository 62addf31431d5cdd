"""CSV files and workbooks as people save them, in and out."""

from conformity.tables.export import csv_bytes, write_csv, xlsx_bytes
from conformity.tables.source import content_of, read
from conformity.tables.table import Number, Question, Row, Table, column_letter

__all__ = [
    "Number",
    "Question",
    "Row",
    "Table",
    "column_letter",
    "content_of",
    "csv_bytes",
    "read",
    "write_csv",
    "xlsx_bytes",
]
