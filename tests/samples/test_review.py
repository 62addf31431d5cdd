import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from conformity.contracts.services import apply_agreement
from conformity.jobs.execution import run_until_done
from conformity.refusal import NotAllowed, Refusal
from conformity.samples import services
from conformity.samples.models import Evaluation, Sample, SignOff
from conformity.samples.selectors import last_sign_off, load_sample
from conformity.samples.tasks import start_evaluation
from tests.fixtures.contracts import change_rule
from tests.fixtures.engines import later_engine
from tests.fixtures.samples import enter, have_reviewed, make_sample


def standing(sample):
    sample.refresh_from_db()
    return sample.state, sample.awaits_results, sample.awaits_review


def test_results_are_submitted_and_then_reviewed(tested_sample, analyst, reviewer):
    assert standing(tested_sample) == ("testing", True, False)
    with pytest.raises(Refusal, match="must submit them first"):
        services.review_results([tested_sample], by=reviewer)
    services.submit_results([tested_sample], by=analyst)
    assert standing(tested_sample) == ("in-review", False, True)
    with pytest.raises(NotAllowed):
        services.review_results([tested_sample], by=analyst)
    services.review_results([tested_sample], by=reviewer)
    assert standing(tested_sample) == ("reviewed", False, False)


def test_nobody_reviews_their_own_results_unless_the_laboratory_works_alone(tested_sample, analyst, laboratory):
    analyst.roles.append("reviewer")
    analyst.save()
    services.submit_results([tested_sample], by=analyst)
    with pytest.raises(NotAllowed, match="entered these results yourself"):
        services.review_results([tested_sample], by=analyst)
    laboratory.works_alone = True
    laboratory.save()
    services.review_results([tested_sample], by=analyst)
    assert SignOff.objects.filter(step="reviewed", own_work=True).count() == 2


def test_returned_results_go_back_to_the_analyst_with_the_reason(tested_sample, analyst, reviewer):
    services.submit_results([tested_sample], by=analyst)
    services.return_results([tested_sample], by=reviewer, reason="The blank is missing")
    assert standing(tested_sample) == ("testing", True, False)
    assert {each.comment for each in load_sample(tested_sample).sign_offs.values()} == {"The blank is missing"}
    assert len(services.submit_results([tested_sample], by=analyst)) == 2


def test_taking_a_reviewed_result_away_needs_a_review_too(reviewed_sample, analyst, reviewer):
    (extra,) = enter(reviewed_sample, {"nickel": "90"}, by=analyst)
    retraction = services.retract_result(extra, by=analyst, reason="Another sample's")
    assert load_sample(reviewed_sample).unreviewed == [retraction]
    services.submit_results([reviewed_sample], by=analyst)
    assert services.review_results([reviewed_sample], by=reviewer) == [retraction]


def test_a_reviewer_accepts_only_what_they_have_seen(tested_sample, analyst, reviewer):
    first, _second = services.submit_results([tested_sample], by=analyst)
    seen = last_sign_off()
    services.correct_result(first, by=analyst, reason="Typo", text="2.9")
    services.submit_results([tested_sample], by=analyst)
    with pytest.raises(Refusal, match="after you opened the page"):
        services.review_results([tested_sample], by=reviewer, seen=seen)


def test_five_hundred_results_are_reviewed_in_one_action_and_a_handful_of_queries(order, metals, analyst, reviewer):
    register = {f"W-{n}": services.Particulars(subject="drinking-water") for n in range(125)}
    slugs = ("lead", "cadmium", "arsenic", "nickel")
    entries = [services.ResultInput(number, slug, "1") for number in register for slug in slugs]
    services.record_results(entries, by=analyst, order=order, register=register)
    services.submit_results(Sample.objects.all(), by=analyst)
    with CaptureQueriesContext(connection) as queries:
        assert len(services.review_results(Sample.objects.all(), by=reviewer)) == 500
    assert len(queries) <= 30
    assert Sample.objects.filter(state="reviewed").count() == 125


def test_a_job_evaluates_a_selection_and_stores_only_what_changed(tested_sample, manager, monkeypatch):
    job = run_until_done(start_evaluation([tested_sample], by=manager))
    assert (job.result["samples"], job.result["changed"], Evaluation.objects.count()) == (1, 0, 2)
    assert Sample.objects.get().stamp == tested_sample.stamp
    later_engine(monkeypatch, {"lead": 2})
    job = run_until_done(start_evaluation([tested_sample], by=manager))
    assert (job.result["changed"], Evaluation.objects.count(), Evaluation.objects.current().count()) == (1, 3, 2)


def test_a_revision_that_brings_another_limit_sends_the_result_back_to_review(order, analyst, reviewer):
    sample = make_sample(order, by=analyst, requested=["e-coli", "lead"])
    (count,) = enter(sample, {"e-coli": "0"}, by=analyst, unit="CFU/100ml")
    enter(sample, {"lead": "1 ± 0.1"}, by=analyst, unit="µg/l")
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    services.revise_sample(sample, by=analyst, reason="Typo", description="Bottle")
    assert standing(sample) == ("reviewed", False, False)
    services.revise_sample(sample, by=analyst, reason="It is bottled", conditions=["bottled water"])
    assert load_sample(sample).submitted == [count]


def test_a_page_opened_before_the_limit_changed_accepts_nothing(order, analyst, reviewer):
    sample = make_sample(order, by=analyst, requested=["ph"])
    enter(sample, {"ph": "5.2 ± 0.1"}, by=analyst, unit="pH")
    services.submit_results([sample], by=analyst)
    seen = last_sign_off()
    services.revise_sample(sample, by=analyst, reason="It is bottled", conditions=["bottled still water"])
    with pytest.raises(Refusal, match="after you opened the page"):
        services.review_results([sample], by=reviewer, seen=seen)


def test_another_agreement_sends_reviewed_results_back_to_review(client, reviewed_sample, agreement, manager, reviewer):
    order = reviewed_sample.order
    newer = change_rule(agreement, "simple", by=manager, tested_orders=[order])
    apply_agreement(order, newer, by=manager, reason="A new permit")
    assert standing(reviewed_sample) == ("in-review", False, True)
    client.force_login(reviewer)
    assert client.get(reverse("samples:review")).text.count("sent the results to review: A new permit") == 1
