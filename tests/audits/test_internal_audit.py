import datetime as dt

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from conformity.audits import picking, selectors, services
from conformity.audits.models import Finding, RecordReview
from conformity.refusal import NotAllowed, Refusal
from conformity.samples.services import revise_sample
from conformity.trail.verification import trail_faults
from tests.fixtures.samples import make_sample


def test_the_draw_is_what_sha256sum_gives():
    assert picking.draw("17025", ["A", "B", "C", "D", "E"], 3) == ["E", "D", "C"]


def test_a_pick_comes_out_the_same_after_samples_are_added_or_revised(client, order, analyst, auditor, laboratory):
    samples, today = [make_sample(order, by=analyst) for _ in range(6)], laboratory.today()
    asked = {"by": auditor, "purpose": "Audit", "sampled_from": today, "sampled_to": today, "size": 3}
    pick = services.pick_samples(**asked)
    assert services.pick_samples(**asked, seed=pick.seed).numbers == pick.numbers
    make_sample(order, by=analyst)
    revise_sample(samples[0], by=analyst, reason="Wrong day", sampled_on=today - dt.timedelta(days=3))
    client.force_login(auditor)
    page = client.get(pick.get_absolute_url()).context
    assert page["is_reproduced"] and (pick.population, len(page["rows"])) == (6, 3)
    lots = client.get(reverse("audits:lots", args=[pick.pk])).getvalue().decode().splitlines()
    assert [line[65:] for line in lots[1:4]] == pick.numbers


def test_an_empty_period_is_refused(client, auditor):
    client.force_login(auditor)
    asked = {"purpose": "Audit", "sampled_from": "2020-01-01", "sampled_to": "2020-02-01", "size": 3}
    assert "No sample was taken" in client.post(reverse("audits:picks"), asked).text


def test_an_auditor_reviews_and_finds_and_the_manager_answers(client, tested_sample, auditor, manager):
    client.force_login(auditor)
    record = {"record": selectors.reference(tested_sample)}
    client.post(reverse("audits:review"), record | {"comment": "Recalculated"})
    address = client.post(reverse("audits:new-finding"), record | {"grade": "observation", "text": "Pb <LOQ"}).url
    assert client.post(address, {"text": "My own answer"}).status_code == 403
    assert selectors.open_findings().count() == 1

    client.force_login(manager)
    client.post(address, {"text": "Staff were told"})
    assert selectors.open_findings().count() == 0
    assert tested_sample.number in client.get(reverse("audits:findings")).text
    page = client.get(reverse("audits:sample", args=[tested_sample.pk]))
    assert "Recalculated" in page.text and "Pb &lt;LOQ" in page.text
    assert [each.action for each in page.context["timeline"]][-3:] == [
        "audit.reviewed",
        "audit.finding",
        "audit.answered",
    ]
    assert list(trail_faults()) == []


def test_remarks_need_an_auditor_and_a_text_and_stay_for_good(customer, auditor, manager):
    with pytest.raises(NotAllowed):
        services.record_review(customer, by=manager)
    with pytest.raises(Refusal, match="What was found"):
        services.record_finding(None, by=auditor, grade="observation", text="  ")
    services.record_review(customer, by=auditor)
    services.record_finding(None, by=auditor, grade="observation", text="No training plan")
    for change in (RecordReview.objects.all().delete, lambda: Finding.objects.update(text="Nothing")):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()
