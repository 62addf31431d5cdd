import pytest
from django.db import OperationalError
from django.test import Client

pytestmark = pytest.mark.urls("tests.pages.example_site")


@pytest.fixture
def signed_in(client, analyst):
    client.force_login(analyst)
    return client


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("/unmarked/", 403, "Your roles do not allow this"),
        ("/refused/", 400, "Ask &lt;b&gt;Ana"),
        ("/not-allowed/", 403, "Not yours."),
        ("/nowhere/at/all/", 404, "nothing at this address"),
        ("/broken/", 500, "Something went wrong"),
    ],
)
def test_what_cannot_be_served_is_explained(signed_in, address, status, words):
    signed_in.raise_request_exception = False
    response = signed_in.get(address)
    assert response.status_code == status
    assert words in response.text


def test_a_script_gets_a_refusal_as_plain_text(signed_in):
    response = signed_in.get("/refused/", headers={"HX-Request": "true"})
    assert (response["Content-Type"], response.text) == ("text/plain; charset=utf-8", "Ask <b>Ana</b>.")


@pytest.mark.parametrize("headers", [{"HX-Request": "true"}, {"Sec-Fetch-Dest": "empty", "Sec-Fetch-Mode": "cors"}])
def test_a_script_whose_session_has_ended_is_not_redirected(client, laboratory, headers):
    assert client.post("/refused/", headers=headers).status_code == 401


def test_a_form_without_its_token_is_explained(laboratory):
    assert "The form has expired" in Client(enforce_csrf_checks=True).post("/sign-in/").text


def test_times_are_the_laboratorys(client, laboratory):
    assert client.get("/zone/").text == "Europe/Belgrade"


def test_pages_allow_no_inline_or_foreign_code_and_are_not_cached(signed_in):
    response = signed_in.get("/account/")
    policy = dict(part.split(" ", 1) for part in response["Content-Security-Policy"].split("; "))
    assert (policy["default-src"], policy["script-src"], policy["style-src"]) == ("'none'", "'self'", "'self'")
    assert response["Cache-Control"] == "no-store"


def test_health_tells_whether_the_database_is_ready(client, db, monkeypatch):
    def unreachable():
        raise OperationalError

    assert client.get("/healthz").status_code == 200
    for state in (lambda: False, unreachable):
        monkeypatch.setattr("conformity.pages.views.is_migrated", state)
        assert client.get("/healthz").status_code == 503


def test_an_unknown_host_name_is_explained(client, laboratory):
    response = client.get("/sign-in/", headers={"Host": "bench-pc.example"})
    assert response.status_code == 400
    assert "LABCOMPLIANCE_HOSTS" in response.text


def test_a_form_with_too_many_fields_is_explained(laboratory, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 2
    visitor = Client(enforce_csrf_checks=True)
    visitor.get("/sign-in/")
    assert "too large" in visitor.post("/sign-in/", {"a": 1, "b": 2, "c": 3, "d": 4, "e": 5}).text
