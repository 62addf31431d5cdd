import datetime

import pytest

from conformity.tables import Question
from conformity.tables.dates import parse_moment
from tests.assessment.readings import read


@pytest.mark.parametrize(
    "text",
    [
        *("2026-04-03", "2026/4/3", "20260403", "03.04.2026.", "3. 4. 2026. god.", "03.04.26", "3 Apr 2026", "46115"),
        *("03-Apr-26", "April 3, 2026", "Friday, 3rd April 2026", "3. април 2026.", "3 kwietnia 2026 r.", "3 IV 2026"),
    ],
)
def test_the_usual_spellings_give_one_date(text):
    assert parse_moment(text) == (datetime.date(2026, 4, 3), None)


@pytest.mark.parametrize("text", ["2025-12-31T23:30:00", "31.12.2025 23:30", "31 Dec 2025 11:30 PM"])
def test_a_late_hour_stays_on_its_own_day(text):
    assert parse_moment(text) == (datetime.date(2025, 12, 31), datetime.time(23, 30))


def days(*texts, **settings):
    reading = read("parameter,result,date\n" + "\n".join(f"x,1,{text}" for text in texts), **settings)
    return [str(record.measurement.date) for record in reading.records]


def test_one_telling_date_decides_the_order_for_the_file():
    assert days("03/04/2026", "13/04/2026") == ["2026-04-03", "2026-04-13"]
    assert days("03/04/2026", "04/13/2026") == ["2026-03-04", "2026-04-13"]


def test_a_date_with_two_readings_is_asked_about():
    with pytest.raises(Question, match="--date-order month-first"):
        days("03/04/2026")
    assert days("03/04/2026", date_order="month-first") == ["2026-03-04"]
