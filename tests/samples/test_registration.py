import datetime as dt
from dataclasses import replace

import pytest

from conformity.accounts.models import NumberSeries
from conformity.accounts.numbering import save_series
from conformity.contracts import services as contracts
from conformity.contracts.selectors import NotCovered
from conformity.refusal import NotAllowed, Refusal
from conformity.samples import services
from conformity.samples.models import Sample
from conformity.samples.selectors import deviations_of, load_sample, statement_of
from conformity.samples.services import Particulars, ResultInput
from conformity.trail import clock
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import bring_into_force, change_rule, make_agreement, make_client, make_point
from tests.fixtures.samples import enter, have_reviewed, make_sample, verdicts

WATER = Particulars(subject="drinking-water", requested=["lead"])


@pytest.fixture
def uncovered(draft_agreement, metals, analyst):
    order = contracts.register_order(draft_agreement.client, by=analyst, statement_requested=True)
    return make_sample(order, by=analyst, requested=["lead"])


def test_numbers_continue_the_laboratorys_series_and_pass_over_those_taken(order, analyst, administrator):
    series = NumberSeries(kind="sample", pattern="V-{n:04}", restarts_yearly=False)
    save_series(series, by=administrator, continue_from=812)
    make_sample(order, by=analyst, number="V-0813")
    samples = services.register_samples(order, [WATER] * 3, by=analyst)
    assert [sample.number for sample in samples] == ["V-0812", "V-0814", "V-0815"]


def test_one_bad_sample_registers_none(order, analyst):
    faults = [
        ({"number": "W-1"}, "number is taken"),
        ({"requested": ["leed"]}, "no parameter “leed”"),
        ({"subject": ""}, "Choose the subject"),
        ({"receipt": "deviation"}, "what was wrong"),
        ({"conditions": ["botled water"]}, "botled water"),
        ({"sampled_on": dt.date(2999, 1, 1)}, "taken after it was received"),
        ({"received_at": dt.datetime(2999, 1, 1, tzinfo=dt.UTC)}, "in the future"),
        ({"description": "x" * 501}, "longer than 500"),
    ]
    for fields, cause in faults:
        with pytest.raises(Refusal, match=cause):
            services.register_samples(order, [replace(WATER, number="W-1"), replace(WATER, **fields)], by=analyst)
    assert not Sample.objects.exists()


def test_another_clients_sampling_point_is_refused(order, analyst, manager):
    with pytest.raises(Refusal, match="another client"):
        make_sample(order, by=analyst, point=make_point(make_client(manager, "OTHER"), manager))


def test_only_an_analyst_registers(order, auditor):
    with pytest.raises(NotAllowed):
        make_sample(order, by=auditor)


@pytest.mark.parametrize(("utc", "day", "verdict"), [("22:30", "2025-12-31", "pass"), ("23:30", "2026-01-01", "fail")])
def test_a_sample_belongs_to_the_laboratorys_day(customer, procedure, manager, analyst, utc, day, verdict):
    rows = [
        {"parameter": "lead", "upper": "10", "unit": "µg/l", "valid_to": "2025-12-31"},
        {"parameter": "lead", "upper": "5", "unit": "µg/l", "valid_from": "2026-01-01"},
    ]
    make_agreement(customer, make_specification(manager, rows), by=manager, rule="simple")
    order = contracts.register_order(customer, by=analyst, statement_requested=True)
    arrived = dt.datetime.fromisoformat(f"2025-12-31T{utc}Z")
    sample = make_sample(order, by=analyst, requested=["lead"], received_at=arrived)
    enter(sample, {"lead": "7"}, by=analyst, unit="µg/l")
    assert (str(sample.revision.sampled_on), sample.verdict) == (day, verdict)


def test_testing_cannot_start_without_an_agreement_and_the_refusal_says_who_must_act(uncovered, analyst):
    assert uncovered.awaits_agreement
    with pytest.raises(NotCovered, match="quality manager must send the draft WATER"):
        services.start_testing([uncovered], by=analyst)
    with pytest.raises(NotCovered):
        enter(uncovered, {"lead": "3"}, by=analyst)
    assert load_sample(uncovered).start is None


def test_a_sample_stops_waiting_when_the_agreement_comes_into_force(uncovered, draft_agreement, manager, analyst):
    bring_into_force(draft_agreement, by=manager)
    uncovered.refresh_from_db()
    assert not uncovered.awaits_agreement
    (started,) = services.start_testing([uncovered], by=analyst)
    assert (started.state, started.order.agreement, started.order.is_frozen) == ("testing", draft_agreement, True)
    assert deviations_of(load_sample(started)) == []


def test_an_urgent_sample_keeps_its_results_and_is_judged_once_agreed(uncovered, draft_agreement, manager, analyst):
    services.start_testing([uncovered], by=analyst, reason="Holding time ends tonight")
    enter(uncovered, {"lead": "3"}, by=analyst)
    assert (uncovered.verdict, uncovered.awaits_agreement, uncovered.results.count()) == ("", True, 1)
    bring_into_force(draft_agreement, by=manager)
    contracts.apply_agreement(uncovered.order, draft_agreement, by=manager, reason="Signed next morning")
    uncovered.refresh_from_db()
    assert (uncovered.verdict, uncovered.awaits_agreement) == ("pass", False)
    text = statement_of(load_sample(uncovered)).text
    assert "agreed after testing began" in text
    assert "Holding time ends tonight" in text


def test_with_no_statement_requested_results_have_no_verdict(agreement, metals, analyst):
    sample = make_sample(contracts.register_order(agreement.client, by=analyst, statement_requested=False), by=analyst)
    enter(sample, {"lead": "30"}, by=analyst)
    assert (sample.verdict, sample.evaluations.count(), sample.results.count()) == ("", 0, 1)
    assert statement_of(load_sample(sample)) is None


def test_a_new_version_of_the_agreement_leaves_a_started_sample_alone(tested_sample, agreement, manager, analyst):
    change_rule(agreement, "simple", by=manager)
    assert services.evaluate_samples([tested_sample], by=analyst) == []
    assert verdicts(tested_sample)["lead"] == "conditional-pass"


def test_changing_the_rule_after_testing_keeps_both_evaluations(tested_sample, agreement, manager):
    order = tested_sample.order
    newer = change_rule(agreement, "simple", by=manager, tested_orders=[order])
    contracts.apply_agreement(order, newer, by=manager, reason="The client chose wrongly")
    lead = tested_sample.evaluations.filter(parameter__slug="lead").order_by("pk")
    assert [(each.rule.text, each.verdict) for each in lead] == [("non-binary", "conditional-pass"), ("simple", "pass")]
    assert [each.verdict for each in lead.current()] == ["pass"]
    assert "rule was changed after testing began" in statement_of(load_sample(tested_sample)).text


def test_a_measurement_dated_before_the_agreement_is_a_deviation(tested_sample, analyst):
    assert deviations_of(load_sample(tested_sample)) == []
    enter(tested_sample, {"nickel": "1"}, by=analyst, measured_at=clock.now() - dt.timedelta(hours=1))
    enter(tested_sample, {"arsenic": "1"}, by=analyst, measured_at=clock.now() - dt.timedelta(hours=2))
    assert deviations_of(load_sample(tested_sample)) == [
        "The statement of conformity was requested after testing began.",
        "The decision rule was agreed after testing began.",
    ]


@pytest.mark.parametrize(("minutes_before", "deviations"), [(0, 0), (1, 1)])
def test_a_time_typed_to_the_minute_is_not_before_a_request_of_that_minute(
    agreement, metals, analyst, minutes_before, deviations
):
    typed = clock.now().replace(second=0, microsecond=0) + dt.timedelta(minutes=5)
    with clock.stopped_at(typed + dt.timedelta(seconds=30)):
        sample = make_sample(
            contracts.register_order(agreement.client, by=analyst, statement_requested=True), by=analyst
        )
        enter(sample, {"lead": "1"}, by=analyst, measured_at=typed - dt.timedelta(minutes=minutes_before))
    assert len(deviations_of(load_sample(sample))) == deviations


def test_a_year_of_two_digits_is_refused_whichever_way_it_comes(order, sample, analyst):
    with pytest.raises(Refusal, match="all four"):
        make_sample(order, by=analyst, sampled_on=dt.date(26, 3, 4))
    with pytest.raises(Refusal, match="all four"):
        enter(sample, {"lead": "1"}, by=analyst, measured_at=dt.datetime(26, 3, 4, tzinfo=dt.UTC))


def test_a_statement_cites_the_act_in_its_own_language(tested_sample):
    assert "Dyrektywa (UE) 2020/2184" in statement_of(load_sample(tested_sample), "pl").text


def test_a_measurement_cannot_be_dated_before_the_sampling(order, metals, analyst, laboratory):
    sample = make_sample(order, by=analyst, sampled_on=laboratory.today())
    with pytest.raises(Refusal, match="before the sample was taken"):
        enter(sample, {"lead": "1"}, by=analyst, measured_at=clock.now() - dt.timedelta(days=365))


def test_a_sample_is_due_until_it_is_reviewed(order, metals, analyst, reviewer):
    sample = make_sample(order, by=analyst, requested=["lead"], due_on=dt.date(2030, 1, 31))
    enter(sample, {"lead": "1"}, by=analyst)
    assert sample.due_on == dt.date(2030, 1, 31)
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    assert sample.due_on is None


def test_a_deviation_on_receipt_reaches_the_statement(order, metals, analyst):
    sample = make_sample(order, by=analyst, receipt="deviation", receipt_note="Arrived at 19 °C")
    enter(sample, {"lead": "1", "cadmium": "1"}, by=analyst)
    assert "Arrived at 19 °C" in statement_of(load_sample(sample)).text


def test_a_rejected_sample_takes_no_results(order, metals, analyst):
    sample = make_sample(order, by=analyst, receipt="rejected", receipt_note="Bottle broken")
    assert (sample.state, sample.awaits_results) == ("rejected", False)
    with pytest.raises(Refusal, match="rejected on receipt"):
        services.record_results([ResultInput(sample, "lead", "1")], by=analyst, start_reason="Urgent")


def test_rejecting_a_tested_sample_withdraws_its_verdict(tested_sample, analyst):
    sample = services.revise_sample(
        tested_sample, by=analyst, reason="Seen late", receipt="rejected", receipt_note="Leak"
    )
    assert [each.verdict for each in sample.verdicts.order_by("pk")] == ["conditional-pass", ""]
    assert not sample.evaluations.current().exists()


def test_a_revision_judges_the_sample_again(tested_sample, analyst):
    requested = ["lead", "cadmium", "nickel"]
    with pytest.raises(Refusal, match="Give the reason"):
        services.revise_sample(tested_sample, by=analyst, reason=" ", requested=requested)
    services.revise_sample(tested_sample, by=analyst, reason="Nickel was ordered too", requested=requested)
    tested_sample.refresh_from_db()
    assert (tested_sample.verdict, tested_sample.revision.number) == ("incomplete", 2)
    assert tested_sample.evaluations.count() == 3
    with pytest.raises(Refusal, match="meanwhile"):
        services.revise_sample(tested_sample, by=analyst, reason="Stale page", seen=1, description="Well")


def test_starting_one_sample_fixes_the_agreement_for_the_others_of_its_order(sample, customer, manager, analyst):
    permit = make_specification(manager, [{"parameter": "cod", "upper": "125", "unit": "mg/l"}], subject="waste-water")
    make_agreement(customer, permit, by=manager)
    effluent = make_sample(sample.order, by=analyst, subject="waste-water", requested=["cod"])
    assert not effluent.awaits_agreement
    services.start_testing([sample], by=analyst)
    assert list(Sample.objects.filter(awaits_agreement=True)) == [effluent]


def test_the_sampling_cannot_be_moved_past_a_measurement(sample, analyst, laboratory):
    enter(sample, {"lead": "1"}, by=analyst, measured_at=clock.now() - dt.timedelta(days=3))
    with pytest.raises(Refusal, match="before the sample was taken"):
        services.revise_sample(sample, by=analyst, reason="Label", sampled_on=laboratory.today())
