import pytest

from conformity.api import parsing
from conformity.api.resources.rules import Rules
from tests.fixtures.api import Caller, places


def failure(response):
    assert response["Content-Type"] == "application/json"
    assert set(response.json()) == {"code", "message", "problems"}
    return response.status_code, response.json()["code"]


def test_every_failure_is_json(api, monkeypatch):
    assert failure(api.client.get("/api/v2/")) == failure(api.get("rules/999/")) == (404, "not-found")
    assert failure(api.get(f"rules/{10**30}/")) == (404, "not-found")
    assert failure(api.post("rules/")) == failure(api.post("results/1/", method="DELETE"))
    assert failure(api.post("rules/")) == (405, "method-not-allowed")
    assert failure(api.client.post("/api/v1/evaluate/", {"rule": "simple"})) == (415, "unsupported-media-type")
    assert failure(api.get("rules/", headers={"Host": "elsewhere.example"})) == (400, "refused")
    monkeypatch.setattr(parsing, "MAX_BYTES", 5)
    assert failure(api.post("evaluate/", {"rule": "simple"})) == (413, "too-large")


def test_a_fault_of_the_server_is_json_and_tells_nothing(analyst, monkeypatch):
    monkeypatch.setattr(Rules, "get_queryset", lambda view: 1 / 0)
    response = Caller(analyst, raise_request_exception=False).get("rules/")
    assert failure(response) == (500, "server-error")
    assert "zero" not in response.text


@pytest.mark.parametrize(
    "body",
    ["{", "[]", "null", '{"results": NaN}', '{"rule": "a", "rule": "b"}', '{"\\ud800": 1}', "[" * 5000, "9" * 5000],
    ids=lambda body: body[:20],
)
def test_a_body_that_is_not_one_plain_object_is_refused(api, body):
    assert failure(api.post("evaluate/", body)) == (400, "refused")


def test_a_value_of_the_wrong_type_is_not_coerced(api, customer):
    body = {"client": customer.code, "statement_requested": 0, "reference": 1.10}
    assert sorted(places(api.post("orders/", body))) == ["/reference", "/statement_requested"]
    assert places(api.post("evaluate/", {"conditions": [3], "results": [{"result": 1}]})) == ["/conditions"]


def test_a_post_without_the_last_slash_is_not_turned_into_a_get(api):
    assert api.post("results").status_code == 308


def test_a_misspelt_or_unreadable_filter_is_refused(api):
    assert places(api.get("samples/", verdikt="fail", state="lost", limit=0, sampled_to="03/04/2026")) == [
        *("/verdikt", "/limit", "/state", "/sampled_to")
    ]
    assert failure(api.get("samples/", verdict=["pass", "fail"])) == (400, "refused")


@pytest.mark.parametrize(("language", "words"), [("en", "required"), ("sr-Latn-RS", "obavezno"), ("pl", "wymagane")])
def test_messages_follow_the_language_and_codes_do_not(api, language, words):
    error = api.post("results/", headers={"Accept-Language": language}).json()
    assert (error["code"], error["problems"][0]["at"]) == ("refused", "/results")
    assert words in error["problems"][0]["message"]
