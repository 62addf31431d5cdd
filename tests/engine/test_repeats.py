"""Results that share a specification are each judged on their own figures."""

import datetime as dt
import pickle
from decimal import Decimal

from conformity import engine
from conformity.engine import Limit, Measurement, Specification, parse_rule, parse_uncertainty, parse_value

LEAD = Specification("lead", (Limit("lead", upper=Decimal(10), unit="µg/l"),))


def judged(measurements, specification=LEAD, rule="simple"):
    return engine.judge_sample(measurements, specification, rule=parse_rule(rule)).judgements


def test_a_repeated_censored_result_keeps_its_own_digits_unit_and_row():
    given = [("<0.5", "µg/l"), ("<0.50", "µg/l"), ("<0.5", "mg/l"), ("<0.5", "µg/l")]
    found = judged([Measurement("lead", parse_value(text), unit, ref=row) for row, (text, unit) in enumerate(given)])
    assert [each.verdict for each in found] == ["pass", "pass", "not-evaluated", "pass"]
    assert [each.refs for each in found] == [(0,), (1,), (2,), (3,)]
    assert (found[0].result, found[1].result) == ("<0.5", "<0.50")


def test_each_nd_has_its_own_reporting_limit():
    found = judged([Measurement("lead", parse_value("ND"), "µg/l", reporting_limit=Decimal(each)) for each in (1, 20)])
    assert [each.verdict for each in found] == ["pass", "not-evaluated"]


def test_a_relative_uncertainty_gives_each_result_its_own_guard_band():
    measurements = [Measurement("lead", parse_value(text), "µg/l", parse_uncertainty("10%")) for text in ("2", "8")]
    assert [each.guard_band for each in judged(measurements, rule="non-binary")] == [Decimal("0.2"), Decimal("0.8")]


def test_each_day_gets_the_limit_that_was_valid_on_it():
    last, first = dt.date(2020, 1, 11), dt.date(2020, 1, 12)
    limits = Limit("lead", upper=Decimal(10), valid_to=last), Limit("lead", upper=Decimal(5), valid_from=first)
    days = [first, last, last - dt.timedelta(1), None]
    found = judged([Measurement("lead", parse_value("7"), date=day) for day in days], Specification("dated", limits))
    assert [each.upper for each in found] == ["5", "10", "10", "5"]


def test_a_judgement_survives_pickling():
    found = judged([Measurement("lead", parse_value("9.2 ± 1.4"), "µg/l")], rule="non-binary")
    assert pickle.loads(pickle.dumps(found)) == found
