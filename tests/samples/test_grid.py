import pytest
from django.urls import reverse

from conformity.accounts.permissions import Role
from conformity.catalog.models import Parameter
from conformity.catalog.services import authorise, withdraw
from conformity.contracts.services import register_order
from conformity.samples.models import Result
from conformity.samples.services import retest_result
from tests.fixtures.catalog import make_method, make_specification
from tests.fixtures.contracts import make_agreement, make_client
from tests.fixtures.people import make_user
from tests.fixtures.samples import enter, make_sample

NIGHT_AND_DAY = [("night", "5"), ("day", "10")]


@pytest.fixture
def signed_in(client, analyst):
    client.force_login(analyst)
    return client


def key(sample, slug, replicate=1):
    return f"{sample.pk}-{Parameter.objects.get(slug=slug).pk}-{replicate}"


def form_of(response, typed=None, **fields):
    """What the browser would send from this page, with `typed` as {row's key: text}."""
    data = {"row": [], **fields}
    for row in response.context["grid"].rows:
        data["row"].append(row.key)
        data |= {f"{row.key}-{name}": value for name, value in row.typed.items()}
        data[f"{row.key}-seen"] = row.seen.pk if row.seen else ""
    return data | {f"{row}-text": text for row, text in (typed or {}).items()}


def stored():
    return {each.parameter.slug: each.value for each in Result.objects.current()}


def test_each_row_shows_the_limit_that_its_own_conditions_picked(signed_in, procedure, manager, analyst):
    limits = [{"parameter": "lead", "upper": upper, "unit": "µg/l", "condition": when} for when, upper in NIGHT_AND_DAY]
    client = make_client(manager)
    make_agreement(client, make_specification(manager, limits), by=manager)
    sample = make_sample(register_order(client, by=analyst, statement_requested=True), by=analyst, requested=["lead"])
    for when, _upper in NIGHT_AND_DAY:
        enter(sample, {"lead": "7"}, by=analyst, unit="µg/l", conditions=[when])
    rows = signed_in.get(reverse("samples:grid", args=[sample.pk])).context["grid"].rows
    assert [row.limit.upper_text for row in rows] == ["5", "10"]


def test_a_preview_shows_verdict_and_picture_and_saves_nothing(signed_in, sample):
    url, lead = reverse("samples:grid", args=[sample.pk]), key(sample, "lead")
    cells = signed_in.post(url, form_of(signed_in.get(url), {lead: "9,2"}, preview="")).json()["cells"]
    assert all(each in cells[lead] for each in ("verdict conditional-pass", "<svg", "Case 2", "false acceptance 12"))
    assert stored() == {}


def test_a_bad_cell_is_kept_with_its_error_while_the_good_ones_are_saved(signed_in, sample):
    url, cadmium = reverse("samples:grid", args=[sample.pk]), key(sample, "cadmium")
    page = signed_in.post(url, form_of(signed_in.get(url), {key(sample, "lead"): "9,2", cadmium: "<b>x"}, save=""))
    assert stored() == {"lead": "9.2"}
    assert 'value="&lt;b&gt;x"' in page.text
    assert "<b>x" not in page.text
    assert signed_in.post(url, form_of(page, {cadmium: "< 0,5"}, save="")).status_code == 302
    assert (stored(), Result.objects.count()) == ({"lead": "9.2", "cadmium": "<0.5"}, 2)


def test_a_colleagues_simultaneous_entry_is_shown_and_replaced_only_with_a_reason(signed_in, sample, manager):
    url, lead = reverse("samples:grid", args=[sample.pk]), key(sample, "lead")
    opened = signed_in.get(url)
    colleague = make_user("colleague", Role.ANALYST)
    authorise([colleague], ["METALS"], by=manager)
    enter(sample, {"lead": "3", "cadmium": "1"}, by=colleague)
    page = signed_in.post(url, form_of(opened, {lead: "4"}, save=""))
    assert "Test Colleague has meanwhile recorded: 3 µg/l" in page.text
    assert [row.typed["text"] for row in page.context["grid"].rows] == ["4", "1"]
    assert "Give the reason" in signed_in.post(url, form_of(page, save="")).text
    signed_in.post(url, form_of(page, save="", reason="Read from the printout"))
    assert stored() == {"lead": "4", "cadmium": "1"}


def test_a_slip_of_unit_is_held_back_until_it_is_confirmed(signed_in, order, sample, analyst):
    for text in "234":
        enter(make_sample(order, by=analyst), {"lead": text}, by=analyst)
    url, lead = reverse("samples:grid", args=[sample.pk]), key(sample, "lead")
    page = signed_in.post(url, form_of(signed_in.get(url), {lead: "0.003"}, save=""))
    assert "Earlier results lie around 3 µg/l" in page.text
    assert not sample.results.exists()
    signed_in.post(url, form_of(page, save="") | {f"{lead}-confirmed": "0.003 µg/l"})
    assert sample.results.get().value == "0.003"


def test_changing_only_the_unit_keeps_the_typed_uncertainty(signed_in, sample, analyst):
    enter(sample, {"lead": "9,2 ± 1,4"}, by=analyst)
    url = reverse("samples:grid", args=[sample.pk])
    signed_in.post(url, form_of(signed_in.get(url), save="", reason="Unit") | {f"{key(sample, 'lead')}-unit": "ng/l"})
    result = sample.results.current().get()
    assert (result.unit, result.uncertainty, result.revision) == ("ng/l", "1.4", 2)


def test_rows_are_added_without_losing_what_was_typed(signed_in, sample):
    url = reverse("samples:grid", args=[sample.pk])
    page = signed_in.post(url, form_of(signed_in.get(url), {key(sample, "lead"): "2"}, repeat=f"{sample.pk} lead"))
    page = signed_in.post(url, form_of(page, add="", another="nickel"))
    rows = [(row.parameter.slug, row.replicate, row.typed["text"]) for row in page.context["grid"].rows]
    assert rows == [("lead", 1, "2"), ("lead", 2, ""), ("cadmium", 1, ""), ("nickel", 1, "")]


def test_one_parameter_is_entered_across_the_samples_that_ask_for_it(signed_in, order, sample, analyst):
    second = make_sample(order, by=analyst)
    make_sample(order, by=analyst, requested=["nickel"])
    assert "?parameter=nickel" in signed_in.get(reverse("samples:parameter-grid")).text
    url = reverse("samples:parameter-grid") + "?parameter=lead"
    page = signed_in.get(url)
    assert [row.loaded.sample for row in page.context["grid"].rows] == [sample, second]
    signed_in.post(url, form_of(page, {key(sample, "lead"): "1", key(second, "lead"): "20"}, save=""))
    assert [(each.sample, each.value) for each in Result.objects.order_by("pk")] == [(sample, "1"), (second, "20")]


def test_without_an_agreement_the_grid_asks_why_the_sample_cannot_wait(signed_in, draft_agreement, metals, analyst):
    sample = make_sample(register_order(draft_agreement.client, by=analyst, statement_requested=True), by=analyst)
    url = reverse("samples:grid", args=[sample.pk])
    page = signed_in.post(url, form_of(signed_in.get(url), {key(sample, "lead"): "2"}, save=""))
    assert ("quality manager must" in page.text, stored()) == (True, {})
    signed_in.post(url, form_of(page, save="", start_reason="Holding time"))
    assert (stored(), sample.start.reason) == ({"lead": "2"}, "Holding time")


def test_a_full_grid_gives_way_to_the_samples_that_still_lack_the_result(
    signed_in, order, sample, analyst, monkeypatch
):
    monkeypatch.setattr("conformity.samples.views.entry.MOST_SAMPLES_IN_A_GRID", 1)
    second = make_sample(order, by=analyst)
    url = reverse("samples:parameter-grid") + "?parameter=lead"
    assert signed_in.get(url).context["left_off"] == 1
    enter(sample, {"lead": "1"}, by=analyst)
    assert [row.loaded.sample for row in signed_in.get(url).context["grid"].rows] == [second]


def test_a_row_shows_the_method_and_uncertainty_that_its_result_has(signed_in, tested_sample, metals, manager, analyst):
    withdraw(metals, by=manager, reason="Replaced")
    newer = [{"parameter": slug, "unit": "µg/l", "uncertainty": "30%"} for slug in ("lead", "cadmium")]
    make_method(manager, newer, code="NEWER", analysts=[analyst])
    retest_result(Result.objects.get(parameter__slug="lead"), by=analyst, reason="Drift")
    rows = signed_in.get(reverse("samples:grid", args=[tested_sample.pk])).context["grid"].rows
    assert [(row.method_code, row.method_uncertainty) for row in rows] == [("NEWER", "30%"), ("METALS", "15%")]


def test_a_row_says_whose_limit_it_shows(signed_in, order, analyst):
    sample = make_sample(order, by=analyst, requested=["nitrate-as-n", "pesticide-individual", "atrazine"])
    page = signed_in.get(reverse("samples:grid", args=[sample.pk]))
    assert [row.limited_as and row.limited_as.slug for row in page.context["grid"].rows] == ["nitrate", None, None]
    assert page.text.count("Add a row for each substance tested.") == 1
