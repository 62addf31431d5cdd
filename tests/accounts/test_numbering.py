import datetime as dt

import pytest

from conformity.accounts.numbering import Kind, save_series, series_of, take_numbers
from conformity.refusal import NotAllowed, Refusal
from conformity.trail import actions, clock, steps
from tests.fixtures.people import at_once

MAY, NEW_YEAR = dt.date(2026, 5, 4), dt.date(2027, 1, 2)


@pytest.fixture
def change(administrator):
    def change(continue_from=None, **fields):
        series = series_of(Kind.SAMPLE)
        vars(series).update(fields)
        with clock.stopped_at(dt.datetime(2026, 5, 4, tzinfo=dt.UTC)):
            save_series(series, by=administrator, continue_from=continue_from)

    return change


def test_each_kind_and_year_counts_on_its_own(laboratory):
    assert take_numbers(Kind.SAMPLE, 2, MAY) == ["2026-0001", "2026-0002"]
    assert take_numbers(Kind.REPORT, 1, MAY) == ["R-2026-0001"]
    assert take_numbers(Kind.SAMPLE, 1, NEW_YEAR) == ["2027-0001"]
    assert take_numbers(Kind.SAMPLE, 1, dt.date(2026, 12, 31)) == ["2026-0003"]


def test_a_series_kept_on_paper_is_continued_in_its_own_pattern(change):
    change(pattern="V {n:03}/{month}.{yy}", continue_from=999)
    assert take_numbers(Kind.SAMPLE, 2, MAY) == ["V 999/05.26", "V 1000/05.26"]
    assert take_numbers(Kind.SAMPLE, 1, NEW_YEAR) == ["V 001/01.27"]


def test_a_series_without_restart_runs_through_the_new_year(change):
    take_numbers(Kind.SAMPLE, 3, MAY)
    change(pattern="{n}", restarts_yearly=False)
    assert take_numbers(Kind.SAMPLE, 1, NEW_YEAR) + take_numbers(Kind.SAMPLE, 1, MAY) == ["4", "5"]


def test_a_mistyped_start_can_be_lowered_but_never_into_used_numbers(change):
    take_numbers(Kind.SAMPLE, 3, MAY)
    change(continue_from=5000)
    change(continue_from=50)
    with pytest.raises(Refusal, match="up to 3 are already used"):
        change(continue_from=3)
    assert take_numbers(Kind.SAMPLE, 1, MAY) == ["2026-0050"]


@pytest.mark.parametrize(
    "pattern", ["{year}", "{n}", "{yy}{n}{n}", "{yy}{n.real}", "{yy}{n:0999}", "{yy}{n}}", "{yy}\n{n}"]
)
def test_a_pattern_that_is_unclear_or_would_repeat_is_refused(change, pattern):
    with pytest.raises(Refusal):
        change(pattern=pattern)
    assert series_of(Kind.SAMPLE).pattern == "{year}-{n:04}"


def test_only_an_administrator_changes_a_series(manager):
    with pytest.raises(NotAllowed):
        save_series(series_of(Kind.SAMPLE), by=manager)


def test_a_refused_step_leaves_no_gap(laboratory):
    with pytest.raises(Refusal), steps.step(actions.ADDED):
        take_numbers(Kind.ORDER, 5, MAY)
        raise Refusal("no")
    assert take_numbers(Kind.ORDER, 1, MAY) == ["O-2026-0001"]


def test_numbers_given_by_hand_are_passed_over(laboratory):
    assert take_numbers(Kind.SAMPLE, 2, MAY, lambda _: {"2026-0002", "2026-0003"}) == ["2026-0001", "2026-0004"]


def test_people_who_register_at_once_share_no_number(transactional_db):
    taken = at_once(*[lambda: take_numbers(Kind.SAMPLE, 2, MAY)] * 4)
    assert sorted(number for pair in taken for number in pair) == [f"2026-000{n}" for n in range(1, 9)]
