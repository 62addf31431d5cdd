import datetime as dt

import pytest

from conformity.library import read_specification
from conformity.refusal import Refusal


def first_days(*texts):
    table = "parameter;upper;unit;valid_from\n" + "".join(f"lead;10;µg/l;{text}\n" for text in texts)
    return [limit.valid_from for limit in read_specification(table.encode(), "permit.csv").specification.limits]


@pytest.mark.parametrize(
    "text", ["13/01/2026", "01/13/2026", "13-1-2026", "13. 1. 2026.", "13 stycznia 2026 r.", "2026-01-13 00:00:00"]
)
def test_a_date_with_one_reading_is_taken(text):
    assert first_days(text) == [dt.date(2026, 1, 13)]


def test_one_date_shows_the_order_of_the_others():
    assert first_days("13/01/2026", "01/02/2026")[1] == dt.date(2026, 2, 1)
    assert first_days("01/13/2026", "01/02/2026")[1] == dt.date(2026, 1, 2)


@pytest.mark.parametrize("text", ["01/02/2026", "2026-03", "2026", "31/02/2026", "13/01/2026 14:30"])
def test_a_date_that_names_no_single_whole_day_is_refused_in_its_row(text):
    with pytest.raises(Refusal, match=r"Row 2: .* not a clear date"):
        first_days(text)
