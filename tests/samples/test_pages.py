import csv
import datetime as dt
import io

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from conformity.catalog.models import Panel
from conformity.catalog.services import save_panel
from conformity.contracts.models import Order
from conformity.jobs.models import Job
from conformity.samples import services
from conformity.samples.models import Sample
from tests.fixtures.contracts import make_point
from tests.fixtures.samples import enter, make_sample

RECEIPT = {"received_at": "2025-12-31T23:30", "receipt": "fit", "count": "1", "statement_requested": "yes"}


def form_data(form):
    return {field.name: field.value() for field in form if field.value() not in (None, False)}


def test_an_order_is_registered_from_panels_and_sampling_points(client, agreement, manager, analyst):
    customer = agreement.client
    points = [make_point(customer, manager), make_point(customer, manager, "Outfall", "waste-water")]
    panels = [
        save_panel(Panel(name="Metals", subject="drinking-water"), ["lead"], by=manager),
        save_panel(Panel(name="Effluent", subject="waste-water"), ["cod"], by=manager),
    ]
    client.force_login(analyst)
    url = f"{reverse('samples:register')}?client={customer.pk}"
    chosen = RECEIPT | {"points": [each.pk for each in points], "panels": [each.pk for each in panels], "count": "2"}
    refused = client.post(url, chosen | {"receipt": "deviation", "sampled_by": "Ana Example"})
    assert ("what was wrong" in refused.text, "Ana Example" in refused.text) == (True, True)
    assert not Order.objects.exists()
    page = client.post(url, chosen | {"requested": ["ph"]}, follow=True)
    asked = [(each.revision.requested, each.awaits_agreement) for each in page.context["page"]]
    assert asked == [(["lead", "ph"], False)] * 2 + [(["cod", "ph"], True)] * 2
    assert "quality manager must" in page.text
    december = client.get(reverse("samples:list"), {"until": "2025-12-31"})
    assert len(december.context["page"]) == 4


@pytest.mark.parametrize(
    "typed", [{"sampled_on": "0026-03-04", "sampled_time": "10:00"}, {"received_at": "0001-01-01T00:00"}]
)
def test_a_year_typed_short_is_queried_since_it_would_meet_no_dated_limit(client, order, analyst, typed):
    client.force_login(analyst)
    chosen = RECEIPT | {"subject": "drinking-water", "requested": ["lead"]} | typed
    page = client.post(f"{reverse('samples:register')}?order={order.pk}", chosen)
    assert list(page.context["form"].errors.values()) == [["Check the year, and write all four of its digits."]]
    assert not Sample.objects.exists()


def test_the_work_list_filters_and_searches_in_the_same_number_of_queries(client, order, tested_sample, analyst):
    client.force_login(analyst)

    def listed(**filters):
        with CaptureQueriesContext(connection) as queries:
            rows = client.get(reverse("samples:list"), filters).context["page"].rows
        return rows, len(queries)

    services.submit_results([tested_sample], by=analyst)
    listed()
    few = listed()[1]
    wells = [make_sample(order, by=analyst, description="Well") for _ in range(3)][::-1]
    assert listed() == ([*wells, tested_sample], few)
    assert listed(waiting="results")[0] == listed(q="wel")[0] == wells
    assert listed(waiting="review")[0] == listed(verdict="conditional-pass")[0] == [tested_sample]
    assert listed(waiting="agreement")[0] == listed(since="yesterday")[0] == []


@pytest.mark.parametrize(("description", "typed"), [("Шабац (бунар)", "шабац (б"), ("Łódź", "ŁÓDŹ")])
def test_the_search_ignores_the_case_of_any_letter(client, order, sample, analyst, description, typed):
    wanted = make_sample(order, by=analyst, description=description)
    client.force_login(analyst)
    assert client.get(reverse("samples:list"), {"q": typed}).context["page"].rows == [wanted]


def test_exports_keep_formulas_as_text_and_negative_numbers_as_numbers(client, order, metals, analyst):
    sample = make_sample(order, by=analyst, description="=1+1")
    enter(sample, {"lead": "-0.002", "cadmium": "<0.5"}, by=analyst, comment="=2+2")
    client.force_login(analyst)

    def cells(**options):
        content = client.get(reverse("samples:export"), {"format": "xlsx", **options}).getvalue()
        return {
            (cell.value, cell.data_type) for row in openpyxl.load_workbook(io.BytesIO(content)).active for cell in row
        }

    assert ("=1+1", "s") in cells()
    assert {(-0.002, "n"), ("<0.5", "s"), ("=2+2", "s")} <= cells(rows="results")
    assert sample.number in client.get(reverse("samples:export")).getvalue().decode()


def test_an_export_gives_a_converted_value_beside_its_limit(client, order, analyst):
    sample = make_sample(order, by=analyst, requested=["nitrate"])
    enter(sample, {"nitrate-as-n": "12 ± 0.5"}, by=analyst, unit="mg/l")
    client.force_login(analyst)
    exported = client.get(reverse("samples:export"), {"rows": "results"}).getvalue().decode().replace("\xa0", " ")
    row = next(csv.DictReader(io.StringIO(exported)))
    assert (row["Result"], row["Value judged"], row["Limit"]) == ("12", "53.1 ± 2.2 mg/l", "≤ 50 mg/l")


def test_the_auditor_sees_everything_and_can_change_nothing(client, sample, analyst, auditor):
    (old,) = enter(sample, {"cadmium": "<4"}, by=analyst, comment="Pb <LOQ & Cd >LOD")
    services.correct_result(old, by=analyst, reason="Wrong line copied", text="8")
    client.force_login(auditor)
    text = client.get(sample.get_absolute_url()).text
    shown = [
        "&lt;4 µg/l",
        "Wrong line copied",
        "Pb &lt;LOQ &amp; Cd &gt;LOD",
        "5.0",
        "WATER, version 1",
        "Test Analyst",
    ]
    assert [each for each in shown if each not in text] == []
    assert 'name="step"' not in text
    result = reverse("samples:result", args=[sample.pk, "cadmium", 1])
    for url in (reverse("samples:act"), reverse("samples:grid", args=[sample.pk]), result):
        assert client.post(url).status_code == 403


def test_a_result_is_corrected_repeated_and_entered_again_on_its_own_page(client, tested_sample, analyst):
    client.force_login(analyst)
    url = reverse("samples:result", args=[tested_sample.pk, "lead", 1])

    def send(address, **typed):
        return client.post(address, form_data(client.get(address).context["form"]) | typed)

    assert send(url, reason="Nothing changed", origin="own").status_code == 302
    assert send(url, reason="Typo", text="2,9", uncertainty="0.3", k="1").status_code == 302
    assert send(f"{url}?change=retest", reason="Drift").status_code == 302
    assert send(url, text="3", origin="own", method_deviation="Diluted").status_code == 302
    assert send(f"{url}?change=retract", reason="Wrong bottle").status_code == 302
    revisions = tested_sample.results.filter(parameter__slug="lead").order_by("revision")
    assert list(revisions.values_list("change", "value", "k")) == [
        ("enter", "9.2", "2"),
        ("correct", "2.9", "1"),
        ("retest", "", ""),
        ("enter", "3", "2"),
        ("retract", "", ""),
    ]


def test_a_samples_details_saved_unchanged_make_no_revision(client, tested_sample, analyst):
    client.force_login(analyst)
    url = reverse("samples:revise", args=[tested_sample.pk])
    form = client.get(url).context["form"]
    data = form_data(form) | {
        "reason": "Label read again",
        "received_at": f"{form['received_at'].value():%Y-%m-%dT%H:%M}",
    }
    assert client.post(url, data).status_code == 302
    assert tested_sample.revisions.count() == 1
    client.post(url, data | {"description": "Well water"})
    assert Sample.objects.get().revision.description == "Well water"


def test_samples_are_submitted_and_reviewed_in_bulk(client, order, tested_sample, analyst, reviewer):
    other = make_sample(order, by=analyst)
    enter(other, {"lead": "1", "cadmium": "1"}, by=analyst)
    chosen = {"sample": [tested_sample.pk, other.pk], "next": "https://elsewhere.example/"}
    client.force_login(analyst)
    assert client.post(reverse("samples:act"), chosen | {"step": "submit"}).url == reverse("samples:list")
    client.force_login(reviewer)
    page = client.post(reverse("samples:act"), chosen | {"step": "open-review"}, follow=True)
    assert "9.2 ±" in page.text
    done = client.post(reverse("samples:act"), chosen | {"step": "review", "seen": page.context["seen"]}, follow=True)
    assert "Results reviewed: 4." in done.text


def test_a_selection_is_evaluated_as_a_job_from_the_list_and_from_the_admin(client, tested_sample, manager):
    client.force_login(manager)
    client.post(reverse("samples:act"), {"step": "evaluate-all", "search": f"order={tested_sample.order_id}"})
    client.post(
        reverse("admin:samples_sample_changelist"), {"action": "evaluate", "_selected_action": tested_sample.pk}
    )
    assert [job.arguments for job in Job.objects.all()] == [{"ids": [tested_sample.pk]}] * 2
    assert client.post(reverse("admin:samples_sample_change", args=[tested_sample.pk])).status_code == 403


def test_a_selection_gets_its_shared_details_all_or_none(client, order, metals, analyst):
    samples = [make_sample(order, by=analyst, sampled_on=dt.date(2025, 3, day)) for day in (3, 10)]
    client.force_login(analyst)
    ticked = {"step": "open-revision", "sample": [each.pk for each in samples]}
    page, given = client.post(reverse("samples:act"), ticked).url, {"sampled_by": "Ana Example", "reason": "Field log"}
    assert "at least one detail" in client.post(page, {"reason": "Field log"}).text
    refused = client.post(page, given | {"received_at": "2025-03-04T08:00"})
    assert f"{samples[1]}: The sample was taken after it was received" in refused.text
    assert [each.revision.number for each in Sample.objects.all()] == [1, 1]
    assert client.post(page, given).url == order.get_absolute_url()
    details = Sample.objects.values_list("revision__sampled_by", "revision__description", "revision__reason")
    assert list(details) == [("Ana Example", "Tap water", "Field log")] * 2


@pytest.mark.parametrize("added", ["", "; selenium-rich geology"])
def test_a_sample_that_changes_its_point_keeps_its_own_conditions(added, client, order, manager, analyst):
    works = make_point(order.client, manager, "Works", conditions=["leaving the treatment works"])
    house = make_point(order.client, manager, "House", conditions=["domestic distribution system"])
    sample = make_sample(order, by=analyst, point=works, conditions=[*works.conditions, "bottled still water"])
    client.force_login(analyst)
    url = reverse("samples:revise", args=[sample.pk])
    form = client.get(url, headers={"accept-language": "pl"}).context["form"]
    data = form_data(form) | {"reason": "Label", "point": house.pk, "received_at": RECEIPT["received_at"]}
    client.post(url, data | {"conditions": data["conditions"] + added}, headers={"accept-language": "pl"})
    own = ["bottled still water", *filter(None, [added.strip("; ")])]
    assert Sample.objects.get().revision.conditions == [*house.conditions, *own]
    services.revise_sample(sample, by=analyst, reason="Label", point=works)
    assert Sample.objects.get().revision.conditions == [*works.conditions, *own]


def test_a_refusal_on_a_results_own_page_names_no_code(client, sample, analyst):
    client.force_login(analyst)
    page = client.post(reverse("samples:result", args=[sample.pk, "lead", 1]), {"text": "1..2", "origin": "own"})
    (refusal,) = page.context["form"].non_field_errors()
    assert "1..2" in refusal and "lead" not in refusal
    assert not sample.results.exists()


def test_a_rejected_sample_awaits_no_result(client, order, analyst):
    sample = make_sample(order, by=analyst, receipt="rejected", receipt_note="Broken")
    client.force_login(analyst)
    assert "awaited" not in client.get(sample.get_absolute_url()).text
