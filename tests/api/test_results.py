import pytest

from conformity.samples.models import Result
from conformity.trail.models import Entry
from tests.fixtures.api import Caller, places
from tests.fixtures.people import at_once, make_user
from tests.fixtures.samples import enter, verdicts


def batch(sample, **values):
    return {
        "results": [
            {"key": slug, "sample": sample.number, "parameter": slug, "result": text} for slug, text in values.items()
        ]
    }


def test_results_are_judged_by_the_agreement_and_logged_as_the_tokens_user(api, sample):
    before = Entry.objects.latest("number").number
    assert api.post("results/", batch(sample, lead="9,2", cadmium="<0.5")).status_code == 201
    lead, cadmium = api.listed("evaluations/", sample=sample.number, is_current="true")
    # U is 15 % of the result, so the acceptance limit is 10 / 1.15.
    assert (float(lead["uncertainty"]), lead["acceptance_upper"]) == (1.38, "8.69565217391")
    assert (lead["result"], lead["upper"], lead["rule"], lead["case"]) == ("9.2", "10", "non-binary", 2)
    assert (lead["verdict"], cadmium["verdict"], lead["lower"]) == ("conditional-pass", "pass", None)
    assert set(Entry.objects.filter(number__gt=before).values_list("actor", "channel")) == {("analyst", "api")}


@pytest.mark.parametrize(
    ("number", "stored"), [("9.20", "9.20"), ("10.000000000000000001",) * 2, ("1.2E-3", "0.0012"), ("7", "7")]
)
def test_a_json_number_keeps_its_exact_text(api, sample, number, stored):
    body = f'{{"results": [{{"key": "a", "sample": "{sample}", "parameter": "lead", "result": {number}}}]}}'
    (result,) = api.post("results/", body).json()["results"]
    assert (result["text"], result["result"]) == (number, stored)


def test_one_bad_result_saves_none_and_each_problem_has_its_place(api, sample):
    body = batch(sample, lead="9.2", cadmium="1,234", unobtainium="1", nickel="2")
    body["results"][3]["sample"] = "no such"
    assert places(api.post("results/", body)) == ["/results/1", "/results/2", "/results/3"]
    assert not Result.objects.exists()


def test_a_call_cannot_bring_its_own_limit_or_rule(api, sample):
    body = batch(sample, lead="11", cadmium=True)
    body["results"][0] |= {"upper": "20", "rule": "simple"}
    assert places(api.post("results/", body)) == ["/results/0/upper", "/results/0/rule", "/results/1/result"]


def test_a_retry_adds_nothing_and_another_value_is_a_conflict(api, sample):
    first, again = (api.post("results/", batch(sample, lead="9.2")) for _try in range(2))
    assert (first.status_code, again.status_code, first.json()) == (201, 200, again.json())
    assert places(api.post("results/", batch(sample, cadmium="1", lead="9.3")), 409) == ["/results/1"]
    assert Result.objects.count() == 1


def test_retries_at_the_same_moment_record_once(transactional_db, sample, analyst):
    callers, body = [Caller(analyst) for _each in range(3)], batch(sample, lead="9.2", cadmium="1")
    statuses = at_once(*(lambda api=api: api.post("results/", body).status_code for api in callers))
    assert (sorted(statuses), Result.objects.count()) == ([200, 200, 201], 2)


def test_one_conflict_saves_none(api, sample, analyst):
    enter(sample, {"lead": "5"}, by=analyst, key="lead")
    assert places(api.post("results/", batch(sample, lead="9.2", cadmium="1")), 409) == ["/results/0"]
    assert not Result.objects.filter(parameter__slug="cadmium").exists()


def test_only_an_analyst_authorised_for_the_method_sends_its_results(sample):
    response = Caller(make_user("trainee", "analyst")).post("results/", batch(sample, lead="1"))
    assert places(response, 403) == ["/results/0"]


def test_a_correction_needs_a_reason_and_keeps_the_old_value(api, tested_sample):
    (old,) = api.listed("results/", parameter="lead")
    path = f"results/{old['id']}/correct/"
    assert places(api.post(path, {"result": "12"})) == ["/reason"]
    new = api.post(path, {"result": "12", "reason": "Wrong dilution"}).json()
    assert (new["replaces"], new["revision"], verdicts(tested_sample)["lead"]) == (old["id"], 2, "fail")
    history = [(each["result"], each["is_current"]) for each in api.listed("results/", parameter="lead")]
    assert history == [("9.2", False), ("12", True)]
    assert api.listed("results/", parameter="lead", is_current="true") == [new]
    assert [each["verdict"] for each in api.listed("evaluations/", is_current="false")] == ["conditional-pass"]
    assert api.post(path, {"result": "13", "reason": "Stale"}).status_code == 409


@pytest.mark.parametrize("change", ["retract", "retest"])
def test_a_result_set_aside_leaves_the_sample_incomplete(api, tested_sample, change):
    (old,) = api.listed("results/", parameter="lead")
    new = api.post(f"results/{old['id']}/{change}/", {"reason": "Blank too high"}).json()
    assert (new["change"], new["result"]) == (change, None)
    shown = api.get(f"samples/{tested_sample.pk}/").json()
    assert (shown["verdict"], shown["missing"]) == ("incomplete", ["lead"])


def test_results_are_submitted_returned_and_reviewed_by_a_second_person(api, tested_sample, analyst, reviewer):
    chosen, second = {"samples": [tested_sample.number]}, Caller(reviewer)

    def steps(response):
        return {result["review"] for result in response.json()["results"]}

    assert places(api.post("results/submit/", {"samples": [tested_sample.number, "no such"]})) == ["/samples/1"]
    assert steps(api.post("results/submit/", chosen)) == {"submitted"}
    assert steps(second.post("results/return/", chosen | {"reason": "Check the blank"})) == {"returned"}
    api.post("results/submit/", chosen)
    analyst.roles.append("reviewer")
    analyst.save()
    assert api.post("results/review/", chosen).status_code == 403
    assert steps(second.post("results/review/", chosen)) == {"reviewed"}
    assert [each["number"] for each in api.listed("samples/", state="reviewed")] == chosen["samples"]
