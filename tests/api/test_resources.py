from django.db import connection
from django.test.utils import CaptureQueriesContext

from conformity.api.urls import RESOURCES
from conformity.jobs.runner import run_due
from conformity.samples.tasks import start_evaluation
from tests.fixtures.api import Caller, places
from tests.fixtures.contracts import make_agreement, make_client, make_point
from tests.fixtures.samples import enter

LISTS = [name for name in RESOURCES if name not in {"evaluate", "reports"}]


def test_the_index_leads_to_every_resource(api):
    statuses = {name: api.client.get(url).status_code for name, url in api.get("").json().items()}
    assert statuses == dict.fromkeys([*RESOURCES, "schema"], 200) | {"evaluate": 405}


def test_a_manager_keeps_clients_and_their_points(manager):
    api = Caller(manager)
    path = f"clients/{api.post('clients/', {'code': 'NEW', 'name': 'Example Dairy'}).json()['id']}/"
    assert api.post("clients/", {"code": "new", "name": "Twin"}).status_code == 400
    assert api.post(path, {"email": "nowhere"}, method="PATCH").status_code == 400
    api.post(path, {"language": "pl"}, method="PATCH")
    assert api.post(f"{path}points/", {"name": "Tap", "subject": "drinking-water"}).status_code == 201
    (shown,) = api.listed("clients/", name="dairy")
    assert (shown["language"], shown["email"], shown["points"][0]["name"]) == ("pl", "", "Tap")


def test_an_agreement_leads_to_its_rule_and_limits(api, agreement):
    (shown,) = api.listed("agreements/", client="EXAMPLE", state="in-force")
    (line,) = shown["lines"]
    assert (shown["acceptance"]["name"], line["rule"]) == ("Ana Example", "non-binary")
    assert api.listed("rules/", text=line["rule"])[0]["kind"] == "non-binary"
    (specification,) = api.listed("specifications/", code=line["specification"])
    limits = api.get(f"specifications/{specification['id']}/").json()["limits"]
    assert [(each["lower"], each["upper"]) for each in limits if each["parameter"] == "cadmium"] == [(None, "5.0")]


def test_a_sample_is_registered_once_and_revised_with_a_reason(api, order, manager):
    make_point(order.client, manager)
    body = {"order": order.number, "number": "7/26", "point": "Kitchen tap", "requested": ["Olovo"]}
    assert places(api.post("samples/", body | {"point": "Garden tap"})) == ["/point"]
    assert places(api.post("samples/", body | {"order": "none", "sampled_at": "0001-01-01T00:00"})) == [
        *("/sampled_at", "/order")
    ]
    assert places(api.post("samples/", body | {"sampled_on": "0026-03-04"})) == ["/sampled_on"]
    sample = api.post("samples/", body | {"sampled_at": "2025-12-31T23:30:00Z"}).json()
    assert (sample["particulars"]["sampled_on"], sample["missing"]) == ("2026-01-01", ["lead"])
    assert api.post("samples/", body).status_code == 400
    change = {"label": "B-1", "reason": "Late label", "revision": 1}
    revised = api.post(f"samples/{sample['id']}/revise/", change).json()["particulars"]
    assert revised == sample["particulars"] | {"label": "B-1", "revision": 2}
    assert api.post(f"samples/{sample['id']}/revise/", change).status_code == 400
    assert (
        len(api.listed("samples/", sampled_from="2026-01-01")),
        api.listed("samples/", sampled_to="2025-12-31"),
    ) == (1, [])


def test_without_an_agreement_results_are_refused_or_get_no_verdict(api, customer, metals):
    order = api.post("orders/", {"client": customer.code, "statement_requested": True}).json()
    sample = api.post("samples/", {"order": order["number"], "subject": "drinking-water"}).json()
    results = {"results": [{"key": "1", "sample": sample["number"], "parameter": "lead", "result": "1"}]}
    assert places(api.post("results/", results)) == ["/results/0"]
    api.post(f"samples/{sample['id']}/start/", {"reason": "It spoils"})
    assert api.post("results/", results).status_code == 201
    shown = api.get(f"samples/{sample['id']}/").json()
    assert (shown["verdict"], shown["statement"], shown["awaits_agreement"]) == (None, None, True)
    assert "It spoils" in shown["deviations"][0]


def test_a_job_is_started_steered_by_its_owner_and_followed(api, tested_sample, auditor):
    started = api.post("jobs/", {"samples": [tested_sample.number]})
    path = f"jobs/{started.json()['id']}/"
    assert (started.status_code, Caller(auditor).post(f"{path}cancel/").status_code) == (202, 403)
    assert [api.post(f"{path}{step}/").json()["state"] for step in ("cancel", "resume")] == ["cancelled", "waiting"]
    run_due()
    job = api.get(path).json()
    assert (job["state"], job["done"], job["total"], job["error"]) == ("done", 1, 1, None)


def test_paging_misses_nothing_that_is_added_meanwhile(api, manager):
    for code in "ABC":
        make_client(manager, code)
    first = api.get("clients/", limit=2).json()
    make_client(manager, "D")
    second = api.client.get(first["next"]).json()
    assert ([each["code"] for each in first["results"] + second["results"]], second["next"]) == (list("ABCD"), None)


def test_a_list_takes_the_same_queries_however_long_it_is(api, tested_sample, drinking_water, manager, analyst):
    def queries(name):
        with CaptureQueriesContext(connection) as captured:
            rows = api.listed(f"{name}/")
        assert not any("COUNT(" in query["sql"] for query in captured)
        assert api.get(f"{name}/{rows[0]['id']}/").json().items() >= rows[0].items()
        return len(captured)

    start_evaluation([tested_sample], by=analyst)
    api.get("")
    before = {name: queries(name) for name in LISTS}
    other = make_agreement(make_client(manager, "OTHER"), drinking_water, by=manager, rule="simple")
    order = api.post("orders/", {"client": "OTHER", "statement_requested": True, "agreement": other.code}).json()
    api.post("samples/", {"order": order["number"], "subject": "drinking-water"})
    enter(other.orders.get().samples.get(), {"lead": "1", "nickel": "2"}, by=analyst)
    start_evaluation([tested_sample], by=manager)
    assert {name: queries(name) for name in LISTS} == before
