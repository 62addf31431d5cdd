import datetime as dt

import pytest
from django.urls import reverse

from conformity.clients.services import save_client
from conformity.trail import clock
from conformity.trail.models import Entry
from tests.fixtures.imports import import_results, many_results


@pytest.fixture
def trail(client, auditor):
    client.force_login(auditor)
    return lambda **query: client.get(reverse("audits:trail"), query)


def actions(response):
    return [entry.action for entry in response.context["page"]]


def test_the_trail_is_filtered_by_person_record_and_action(trail, report, reviewed_sample, reviewer):
    assert actions(trail(person=reviewer.pk, name=reviewed_sample.number)) == [
        *("report.issued", "report.authorised", "result.reviewed")
    ]
    assert actions(trail(action="result.entered")) == ["result.entered"]
    assert "result.entered" not in actions(trail(record=f"reports.report:{report.pk}"))


def test_a_period_is_in_the_laboratorys_days_and_a_change_is_in_words(trail, customer, manager):
    customer.language, customer.is_active = "pl", False
    with clock.stopped_at(dt.datetime(2020, 12, 31, 23, 30, tzinfo=dt.UTC)):
        save_client(customer, by=manager)
    assert actions(trail(since="2020-12-01", until="2020-12-31")) == []
    (entry,) = trail(since="2021-01-01", until="2021-01-01").context["page"]
    assert [change[1:] for change in entry.covered[0].changes] == [("English", "Polski"), ("yes", "no")]


@pytest.mark.parametrize(
    "query",
    [{"since": "0001-01-01"}, {"since": "2021-01-02", "until": "2021-01-01"}, {"name": "nothing"}, {"record": "a:b"}],
)
def test_a_bad_filter_is_explained(trail, query):
    assert "errorlist" in trail(**query).text


def test_every_entry_reads_without_ids_codes_or_secrets(client, trail, report):
    pages = {each.action: client.get(reverse("audits:entry", args=[each.pk])).text for each in Entry.objects.all()}
    assert "<dt>Analyst</dt><dd>Test Analyst</dd>" in pages["result.entered"]
    assert "<dt>Verdict</dt><dd>Conditionally conforms</dd>" in pages["result.entered"]
    assert "<td>accepted</td><td>in force</td>" in pages["agreement.in-force"]
    assert not [action for action, text in pages.items() if report.token in text or "_id<" in text]


def test_a_large_entry_is_summed_up_and_paged(client, trail, agreement, metals, analyst, django_assert_max_num_queries):
    import_results(many_results(60), agreement, analyst)
    (entry,) = trail(action="result.entered").context["page"]
    assert (len(entry.covered), entry.size) == (3, entry.items.count())
    with django_assert_max_num_queries(40):
        response = client.get(reverse("audits:entry", args=[entry.pk]), {"kind": "samples.result"})
    assert "Results (240)" in response.text and len(response.context["covered"]) == 25
