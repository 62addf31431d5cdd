import json
from dataclasses import fields, replace
from decimal import Decimal

import pytest

from conformity import engine
from conformity.engine.forms import FORMS
from conformity.refusal import Refusal
from tests.fixtures.engines import later_engine

LEAD = {"parameter": "lead", "limit": {"upper": "10", "unit": "µg/l"}, "rule": "non-binary"}
NEAR = {
    "parameter": "Pb",
    "value": {"kind": "number", "number": "9.2"},
    "unit": "µg/l",
    "uncertainty": {"amount": "1.4"},
}
# 10 − 1.4 = 8.6, and the risk is 1 − Φ(0.8 / 0.7).
OUTPUTS = {
    **{name: NEAR[name] for name in ("value", "unit", "uncertainty")},
    **{"verdict": "conditional-pass", "case": 2, "guard_band": "1.4", "acceptance_upper": "8.6"},
    **{"risk": 0.12654895447355777, "probability_of_conformity": 0.8734510455264422},
}


def of_form_1(outputs=OUTPUTS, measurements=(NEAR,), **requirement):
    inputs = {"engine": "1", "basis": LEAD | requirement, "measurements": measurements}
    return engine.StoredEvaluation(json.dumps(inputs), json.dumps(outputs))


def test_an_evaluation_of_the_first_form_is_restored_and_replays():
    stored = of_form_1()
    assert (stored.form.number, stored.judgement.acceptance_upper) == (1, Decimal("8.6"))
    assert engine.replay(stored) is None


def test_a_field_that_came_after_its_form_is_not_held_against_it():
    (measurement,) = of_form_1().judgement.measurements
    assert of_form_1().rests_on([replace(measurement, accredited=False)])
    assert not of_form_1().rests_on([replace(measurement, unit="mg/l")])
    latest = engine.StoredEvaluation(*engine.store(of_form_1().judgement))
    assert not latest.rests_on([replace(measurement, accredited=False)])


def test_the_latest_form_holds_every_field_of_the_engines_records():
    """A new field must be added to it, or evaluations would be stored without."""
    apart = {engine.Judgement: {"requirement", "measurements"}}
    for record, shape in FORMS[max(FORMS)].shapes.items():
        assert {each.name for each in fields(record)} == {*shape, *apart.get(record, ())}


def test_a_changed_verdict_is_restored_as_stored_and_no_correction_explains_it():
    stored = of_form_1(OUTPUTS | {"verdict": "pass"})
    assert stored.judgement.verdict == "pass"
    assert engine.replay(stored) == ("software", "verdict: pass → conditional-pass", ())


def test_a_correction_explains_only_what_an_engine_before_it_made(monkeypatch):
    older = engine.StoredEvaluation(*engine.store(of_form_1().judgement))
    later_engine(monkeypatch, {"Pb": 2})
    newer = engine.StoredEvaluation(*engine.store(of_form_1().judgement))
    assert [engine.replay(each).cause for each in (older, newer)] == [engine.Cause.CORRECTED, engine.Cause.SOFTWARE]
    assert engine.replay(older).corrections == ("example",)


@pytest.mark.parametrize(
    "inputs",
    ['{"basis":{"colour":"red"},"engine":"1","measurements":[]}', '{"engine":"99","form":99}', "{", "[]", "7"],
)
def test_a_damaged_or_newer_evaluation_is_refused(inputs):
    with pytest.raises(Refusal, match="damaged or comes from a newer version"):
        engine.replay(engine.StoredEvaluation(inputs, json.dumps(OUTPUTS)))


REPLICATES = [NEAR, NEAR | {"value": {"kind": "number", "number": "0.004"}, "unit": "mg/l", "uncertainty": None}]


def test_combined_readings_are_stored_as_they_were_compared(monkeypatch):
    given = of_form_1(measurements=REPLICATES, rule="simple:on=maximum").judgement
    (judgement,) = engine.judge_sample(
        [replace(each, limit=given.limit) for each in given.measurements], rule=given.rule
    ).judgements
    stored = engine.StoredEvaluation(*engine.store(judgement))
    later_engine(monkeypatch, {"Pb": 2})
    assert [each.value.number for each in engine.singles_of(stored)] == [Decimal("9.2"), 4]


def test_the_first_forms_readings_are_worked_out_only_while_they_lead_to_its_figure(monkeypatch):
    outputs = OUTPUTS | {"flags": ["maximum-of-replicates"]}
    stored = of_form_1(outputs, REPLICATES, rule="non-binary:on=maximum")
    assert [each.value.number for each in engine.singles_of(stored)] == [Decimal("9.2"), 4]
    later_engine(monkeypatch, {"Pb": 2})
    assert engine.singles_of(stored) == ()
