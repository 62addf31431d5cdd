import csv
import io
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from conformity import tables
from conformity.refusal import Refusal
from tests.tables.workbooks import ods, xlsx

seeded = settings(derandomize=True, max_examples=120, deadline=None, database=None)
WORKBOOKS = [write([["parameter", "result"], ["lead", 9.2]]) for write in (xlsx, ods)]
cell = st.text('abčЖ019.,;|"\n <µ', min_size=1, max_size=8).map(str.strip).filter(bool)


@seeded
@given(st.binary(max_size=200) | st.text('a1,;\t"\r\n sep=\ufeff').map(str.encode))
def test_any_bytes_are_read_or_refused(content):
    with suppress(Refusal):
        assert all(any(row.cells) for row in tables.read(content).rows)


@seeded
@given(st.sampled_from(WORKBOOKS), st.integers(0, 5000), st.binary(min_size=1, max_size=4))
def test_a_damaged_workbook_is_refused_or_still_read_rightly(content, position, damage):
    at = 4 + position % (len(content) - 4)
    with suppress(Refusal):
        assert tables.read(content[:at] + damage + content[at + len(damage) :]).rows[1].cells == ["lead", "9.2"]


@seeded
@given(
    st.lists(st.lists(cell, min_size=3, max_size=3), max_size=5),
    st.sampled_from(",;\t|"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_what_a_csv_writer_saves_reads_back(rows, separator, encoding):
    rows = [["sample", "parameter", "result"], *rows]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    assert [row.cells for row in tables.read(text.getvalue().encode(encoding)).rows] == rows
