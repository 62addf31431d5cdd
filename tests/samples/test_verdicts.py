import pytest

from conformity import engine
from conformity.catalog.services import save_procedure
from conformity.contracts.services import register_order
from conformity.samples import services
from conformity.samples.lines import lines_of
from conformity.samples.models import Evaluation
from conformity.samples.selectors import load_sample, statement_of, usual_value
from tests.fixtures.catalog import approve, make_method, make_specification
from tests.fixtures.contracts import make_agreement
from tests.fixtures.samples import enter, make_sample, verdicts


@pytest.fixture
def sample_under(customer, manager, analyst):
    def make(specification, requested, **line):
        make_agreement(customer, specification, by=manager, **line)
        order = register_order(customer, by=analyst, statement_requested=True)
        return make_sample(order, by=analyst, requested=requested, subject=specification.subject)

    return make


def printed(sample):
    return {line.parameter.slug: line.printed for line in lines_of(load_sample(sample))}


def test_an_evaluation_holds_what_it_rests_on_and_replays(tested_sample, agreement):
    evaluation = Evaluation.objects.get(parameter__slug="lead")
    result = tested_sample.results.get(parameter__slug="lead")
    assert (evaluation.verdict, evaluation.case, evaluation.result_ids) == ("conditional-pass", 2, [result.pk])
    assert (evaluation.limit.upper, evaluation.rule.text, evaluation.line.agreement) == ("10", "non-binary", agreement)
    # u = 9.2 × 0.15 / 2 = 0.69, and Φ(0.8 / 0.69) = 0.8769.
    assert evaluation.judgement.probability_of_conformity == pytest.approx(0.8769, abs=1e-4)
    assert engine.replay(evaluation.stored) is None


def test_a_result_that_is_never_entered_is_named(sample, analyst):
    enter(sample, {"lead": "1"}, by=analyst)
    statement = statement_of(load_sample(sample))
    assert (sample.verdict, statement.verdict) == ("incomplete", "incomplete")
    assert "cadmium" in statement.text.lower()


def test_the_statement_comes_in_the_language_asked_for(tested_sample):
    text = statement_of(load_sample(tested_sample), "pl").text
    assert "ołów" in text.lower()
    assert "https://laboratory.example/procedure" in text


def test_nitrate_as_nitrogen_is_converted_before_it_is_judged(order, analyst):
    sample = make_sample(order, by=analyst, requested=["nitrate-as-n"])
    enter(sample, {"nitrate-as-n": "12"}, by=analyst, unit="mg/l", uncertainty="0.2")
    assert verdicts(sample)["nitrate"] == "fail"
    assert load_sample(sample).missing == []
    assert printed(sample)["nitrate"].value.startswith("53.1")


def test_a_result_in_the_other_form_meets_the_request(order, analyst):
    sample = make_sample(order, by=analyst, requested=["nitrate-as-n"])
    enter(sample, {"nitrate": "12"}, by=analyst, unit="mg/l", uncertainty="0.2")
    assert (sample.verdict, load_sample(sample).missing) == ("pass", [])


def test_printing_rounds_and_the_record_does_not(sample, analyst):
    enter(sample, {"lead": "9.64 ± 0.996", "cadmium": "0.130 ± 0.0264", "nickel": "<0.00003"}, by=analyst)
    shown = {slug: (each.value, each.uncertainty) for slug, each in printed(sample).items()}
    assert (shown["lead"], shown["cadmium"], shown["nickel"][0]) == (("9.6", "1.0"), ("0.130", "0.026"), "<0.00003")
    assert sample.results.get(parameter__slug="cadmium").uncertainty == "0.0264"


def test_a_stack_is_judged_by_its_highest_corrected_measurement(sample_under, procedure, manager, analyst):
    row = {"parameter": "nitrogen-oxides", "upper": "200", "unit": "mg/Nm3", "reference_oxygen": "3"}
    permit = make_specification(manager, [row], subject="waste-gas", prescribed_rule="uredba-5-2016")
    sample = sample_under(permit, ["nitrogen-oxides"])
    results = enter(
        sample, {"nitrogen-oxides": ["150", "180", "170"]}, by=analyst, unit="mg/Nm3", uncertainty="15", oxygen="6"
    )
    # 180 × 18 / 15 = 216, less 15 × 18 / 15 = 18, is 198.
    (evaluation,) = load_sample(sample).evaluations
    assert (evaluation.verdict, evaluation.judgement.value.number) == ("pass", 216)
    assert evaluation.result_ids == [each.pk for each in results]
    services.retest_result(results[0], by=analyst, reason="Probe leaked")
    assert load_sample(sample).judgement.verdict == "incomplete"


def test_a_sum_rests_on_its_members_and_only_the_agreed_parameters_are_judged(
    sample_under, procedure, manager, analyst
):
    rows = [
        {"parameter": "trihalomethanes-total", "upper": "100", "unit": "µg/l", "sum_of": "chloroform + bromoform"},
        {"parameter": "lead", "upper": "10", "unit": "µg/l"},
    ]
    agreed = ["trihalomethanes-total"]
    sample = sample_under(make_specification(manager, rows), agreed, rule="simple", parameters=agreed)
    enter(sample, {"chloroform": "60", "bromoform": "30", "lead": "50"}, by=analyst, unit="µg/l")
    loaded = load_sample(sample)
    assert (sample.verdict, loaded.missing, loaded.excluded["lead"]) == ("pass", [], "not-agreed")
    assert [len(line.results) for line in lines_of(loaded)] == [2, 1, 1, 1]
    assert "lead" in statement_of(loaded).text.lower()


def test_a_parameter_may_have_its_own_rule(sample_under, drinking_water, procedure, metals, analyst):
    sample = sample_under(drinking_water, ["lead", "arsenic"], rule="non-binary", parameter_rules={"lead": "simple"})
    enter(sample, {"lead": "9.2", "arsenic": "9.2"}, by=analyst)
    judged = [(each.rule.text, each.verdict) for each in load_sample(sample).evaluations]
    assert judged == [("simple", "pass"), ("non-binary", "conditional-pass")]


def test_a_procedure_may_keep_statements_to_accredited_results_with_numeric_limits(
    sample_under, draft_procedure, metals, manager, reviewer, analyst
):
    draft_procedure.accredited_only = True
    save_procedure(draft_procedure, by=manager)
    approve(draft_procedure, manager, reviewer)
    make_method(manager, [{"parameter": "mercury", "unit": "µg/l", "accredited_from": None}], analysts=[analyst])
    rows = [
        {"parameter": "lead", "upper": "10", "unit": "µg/l"},
        {"parameter": "mercury", "upper": "1", "unit": "µg/l"},
        {"parameter": "salmonella", "text": "absent", "kind": "qualitative"},
    ]
    sample = sample_under(make_specification(manager, rows), ["lead", "mercury", "salmonella"], rule="simple")
    enter(sample, {"lead": "1", "mercury": "0.5", "salmonella": "absent"}, by=analyst)
    loaded = load_sample(sample)
    assert verdicts(sample) == {"lead": "pass"}
    assert loaded.excluded == {"mercury": "not-accredited", "salmonella": "not-numeric"}
    assert "does not cover Mercury: the procedure gives statements on accredited" in statement_of(loaded).text


def test_a_value_far_from_the_parameters_history_is_noticed(order, sample, analyst):
    for text, unit in (("2", "µg/l"), ("0.003", "mg/l"), ("4", "µg/l")):
        enter(make_sample(order, by=analyst), {"lead": text}, by=analyst, unit=unit)
    entries = [services.ResultInput(sample, "lead", text) for text in ("3000", "0.003", "30")]
    outcomes = services.preview_results(entries, services.Lookups(analyst))
    assert [usual_value(each.loaded, each.result) for each in outcomes] == [3, 3, None]
