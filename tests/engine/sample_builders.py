"""A small catalog and a few rows, and short ways to judge a sample against them."""

from dataclasses import replace
from decimal import Decimal

from conformity.engine import (
    Catalog,
    Equivalent,
    Measurement,
    Parameter,
    Specification,
    StoredEvaluation,
    Term,
    judge_sample,
    parse_rule,
    replay,
    store,
)
from tests.engine.builders import at_most, measured, outcome

CATALOG = Catalog(
    [
        Parameter("lead", {"en": "Lead", "sr-latn": "Olovo"}, "Pb", cas="7439-92-1"),
        Parameter("cobalt", symbol="Co"),
        Parameter("carbon-monoxide", symbol="CO"),
        Parameter("nitrate"),
        Parameter("nitrate-as-n", conversions=(Equivalent("nitrate", Decimal("62.004"), Decimal("14.007")),)),
        *(Parameter(slug, classes=("pesticide",)) for slug in ("atrazine", "simazine", "aldrin")),
    ]
)
LEAD = at_most("lead", "10")
TOTAL = at_most("total", "10", sum_of=(Term("a"), Term("b")))
INDEX = at_most(
    "index",
    "1",
    "",
    sum_of=(Term("nitrate", divisor=Decimal(50), unit="mg/l"), Term("nitrite", divisor=Decimal(3), unit="mg/l")),
)


def sample(limits, *results, rule="simple", **more):
    """Judges a sample, and shows on the way that each judgement survives storage and replays."""
    measurements = [each if isinstance(each, Measurement) else measured(*each) for each in results]
    measurements = [replace(each, ref=row) for row, each in enumerate(measurements, 2)]
    specification = limits if isinstance(limits, Specification) else Specification("test", tuple(limits))
    judged = judge_sample(measurements, specification, catalog=CATALOG, rule=rule and parse_rule(rule), **more)
    for judgement in judged.judgements:
        stored = StoredEvaluation(*store(judgement))
        assert (stored.judgement, replay(stored)) == (judgement, None)
    return judged


def outcomes(*arguments, **more):
    return {each.parameter: outcome(each) for each in sample(*arguments, **more).judgements}


def last(*arguments, **more):
    return sample(*arguments, **more).judgements[-1]
