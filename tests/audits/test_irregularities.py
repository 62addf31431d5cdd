import datetime as dt

import pytest
from django.urls import reverse

from conformity.accounts.permissions import Role
from conformity.audits.irregularities import Kind, irregularities, latest_irregularities
from conformity.catalog.services import authorise
from conformity.contracts.services import apply_agreement, register_order
from conformity.reports import services as reports
from conformity.samples import services
from conformity.samples.models import Result
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import change_rule, make_agreement, make_client
from tests.fixtures.people import make_user
from tests.fixtures.samples import enter, have_reviewed, make_sample


def found():
    return [(each.kind, each.record) for each in latest_irregularities(20)]


def lead():
    return Result.objects.current().get(parameter__slug="lead")


def test_orderly_work_shows_no_exception(report):
    assert found() == []


def test_an_urgent_start_and_its_late_agreement(drinking_water, procedure, metals, manager, analyst):
    order = register_order(make_client(manager), by=analyst, statement_requested=True)
    sample = make_sample(order, by=analyst)
    services.start_testing([sample], by=analyst, reason="It would spoil")
    apply_agreement(order, make_agreement(order.client, drinking_water, by=manager), by=manager, reason="Signed")
    assert found() == [(Kind.LATE_AGREEMENT, order), (Kind.URGENT_START, sample)]


def test_a_rule_changed_afterwards_is_no_correction(sample, agreement, manager, analyst):
    enter(sample, {"lead": "10.5", "cadmium": "1"}, by=analyst)
    services.correct_result(lead(), by=analyst, reason="Misread", text="10.4")
    changed = change_rule(agreement, "simple", by=manager, tested_orders=[sample.order])
    apply_agreement(sample.order, changed, by=manager, reason="Asked for")
    assert found() == [(Kind.RULE_CHANGED, sample.order)]


@pytest.mark.parametrize(
    ("first", "second", "turned"),
    [("42", "4.2", True), ("10.5", "9.5", True), ("42", "41", False), ("4.2", "42", False), ("4.2", "4.3", False)],
)
def test_only_a_correction_from_fail_to_pass_counts(sample, analyst, first, second, turned):
    enter(sample, {"lead": first}, by=analyst)
    services.correct_result(lead(), by=analyst, reason="Misread", text=second)
    assert found() == [(Kind.FAIL_TO_PASS, sample)] * turned


def test_a_fail_that_is_retracted_and_entered_anew_is_found(sample, analyst):
    enter(sample, {"lead": "42"}, by=analyst)
    services.retract_result(lead(), by=analyst, reason="Contaminated")
    assert found() == []
    enter(sample, {"lead": "2"}, by=analyst)
    assert found() == [(Kind.FAIL_TO_PASS, sample)]


def test_a_failing_result_that_simply_vanishes_is_found(sample, analyst):
    enter(sample, {"lead": "1", "cadmium": "1", "nickel": "90"}, by=analyst)
    services.retract_result(Result.objects.get(parameter__slug="nickel"), by=analyst, reason="Not requested")
    assert found() == [(Kind.FAIL_TO_PASS, sample)]


def test_own_review_and_overridden_uncertainty_are_listed_once_for_a_sample(sample, metals, manager, laboratory):
    laboratory.works_alone = True
    laboratory.save()
    alone = make_user("alone", Role.ANALYST, Role.REVIEWER)
    authorise([alone], [metals.code], by=manager)
    enter(sample, {"lead": "1", "cadmium": "1"}, by=alone, uncertainty="0.1")
    have_reviewed([sample], analyst=alone, reviewer=alone)
    assert found() == [(Kind.OWN_REVIEW, sample), (Kind.OVERRIDDEN_U, sample)]


def test_amended_and_withdrawn_reports(report, reviewed_sample, analyst, reviewer):
    services.correct_result(lead(), by=analyst, reason="Misread", text="9.3")
    have_reviewed([reviewed_sample], analyst=analyst, reviewer=reviewer)
    amendment = reports.authorise_and_issue(reports.Draft.amending(report, "Lead was misread"), by=reviewer)
    reports.withdraw(amendment, by=reviewer, reason="Wrong client")
    assert found() == [(Kind.AMENDED_REPORT, amendment), (Kind.AMENDED_REPORT, report)]


def test_a_specification_is_listed_until_it_is_confirmed(drinking_water, manager):
    draft = make_specification(manager, [{"parameter": "lead", "upper": "1", "unit": "µg/l"}], in_force=False)
    listed = [each.record for each in irregularities([Kind.UNCONFIRMED])]
    assert draft in listed and drinking_water not in listed


def test_the_list_pages_and_filters_in_a_fixed_number_of_queries(
    client, order, metals, analyst, auditor, manager, laboratory, django_assert_max_num_queries
):
    particulars = services.Particulars(subject="drinking-water", description="Tap", requested=["lead"])
    samples = services.register_samples(order, [particulars] * 130, by=analyst)
    services.record_results(
        [services.ResultInput(each, "lead", "1", uncertainty="0.1") for each in samples], by=analyst
    )
    client.force_login(auditor)

    def listed(**query):
        with django_assert_max_num_queries(30):
            return [each.record for each in client.get(reverse("audits:exceptions"), query).context["page"]]

    today = laboratory.today()
    assert listed(kind="overridden-u", page=3, since=today, until=today) == samples[:30][::-1]
    assert listed(kind="own-review") == listed(since=today + dt.timedelta(days=1)) == []
    assert listed(client=make_client(manager, "OTHER").pk) == []
