import datetime as dt
from dataclasses import replace

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from conformity.audits import services
from conformity.audits.models import Validation
from conformity.audits.retention import Retention
from conformity.audits.tracing.trace import Trace
from conformity.catalog import services as catalog
from conformity.engine import examples
from conformity.refusal import NotAllowed, Refusal
from conformity.trail import clock
from tests.fixtures.catalog import approve
from tests.fixtures.reports import text_of
from tests.fixtures.samples import enter


def on(year, month, day):
    return clock.stopped_at(dt.datetime(year, month, day, 12, tzinfo=dt.UTC))


def set_period(procedure, years, manager, reviewer):
    draft = catalog.new_version(procedure, by=manager)
    draft.retention_years, draft.changes = years, "Retention"
    catalog.save_procedure(draft, by=manager)
    approve(draft, manager, reviewer)
    return draft


def test_the_longest_period_that_applied_runs_from_the_last_activity(sample, procedure, manager, reviewer, analyst):
    with on(2096, 2, 29):
        enter(sample, {"lead": "1"}, by=analyst)
        assert Retention().holding_of(sample.order).kept_until == dt.date(2100, 3, 1)
    with on(2097, 1, 1):
        longer = set_period(procedure, 10, manager, reviewer)
    with on(2098, 1, 1):
        set_period(longer, 1, manager, reviewer)
    with on(2106, 3, 1):
        assert list(Retention().register(passed=True)) == []
        with pytest.raises(Refusal, match=r"must be kept until .*2106"):
            services.record_disposal(sample.order, by=manager, text="Shredded")
    with on(2106, 3, 2):
        assert [(each.order, each.years) for each in Retention().register(passed=True)] == [(sample.order, 10)]


def test_the_manager_records_one_disposal_after_the_period(client, order, manager, auditor):
    with on(2100, 1, 1):
        with pytest.raises(NotAllowed):
            services.record_disposal(order, by=auditor, text="Shredded")
        client.force_login(manager)
        address = reverse("audits:disposal", args=[order.pk])
        assert address in client.get(reverse("audits:retention")).text
        assert "Worksheets shredded" in client.post(address, {"text": "Worksheets shredded"}, follow=True).text
        assert "already" in client.post(address, {"text": "Again"}).text


def test_no_record_behind_a_report_can_be_deleted(report, reviewed_sample):
    trace = Trace(reviewed_sample)
    for record in trace.own_records + trace.documents:
        with pytest.raises((DatabaseError, Refusal)), transaction.atomic():
            record.delete()


def test_the_validation_report_prints_expected_beside_obtained_and_is_kept(client, auditor):
    client.force_login(auditor)
    text = client.post(reverse("audits:validations"), follow=True).text
    run = Validation.objects.get()
    assert run.passed and run.by == auditor and run.total > 200
    # JCGM 106, 7.3.3: Φ(0.07 / 0.05) = 0.9192, printed there as 0.92.
    for part in ("<td>0.92</td><td>0.9192</td>", "CC BY 4.0", "Test Auditor", "Python\u00a03."):
        assert part in text
    printed = text_of(b"".join(client.get(run.get_absolute_url(), {"format": "pdf"}).streaming_content))
    for part in ("Example Laboratory", "probability of conformity 0.92 0.9192", "Python 3.", "Approved for use by"):
        assert part in printed


def test_a_value_that_differs_fails_the_validation(client, auditor, monkeypatch):
    wrong = examples.Check("example", "", "verdict", "pass", "fail", agrees=False)
    monkeypatch.setattr(examples, "run_examples", lambda: [wrong, replace(wrong, obtained="pass", agrees=True)])
    client.force_login(auditor)
    run = services.validate_software(by=auditor)
    assert (run.passed, run.differing) == (False, 1)
    assert "Issue no statement" in client.get(run.get_absolute_url()).text
