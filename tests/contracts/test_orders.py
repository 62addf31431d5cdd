import datetime as dt

import pytest

from conformity.contracts import services
from conformity.contracts.models import Order
from conformity.contracts.selectors import Coverage, NotCovered
from conformity.contracts.signals import terms_changed
from conformity.refusal import NotAllowed, Refusal
from conformity.trail import clock
from tests.fixtures.contracts import (
    SCAN,
    bring_into_force,
    change_rule,
    make_agreement,
    make_client,
    make_line,
    make_point,
)

WATER, DAY = "drinking-water", dt.timedelta(days=1)


@pytest.fixture
def register(customer, analyst):
    return lambda **fields: services.register_order(customer, by=analyst, **{"statement_requested": True} | fields)


@pytest.fixture
def announced():
    kinds = []

    def receive(deviation, **signal):
        kinds.append(deviation.kind)

    terms_changed.connect(receive)
    yield kinds
    terms_changed.disconnect(receive)


def start(order):
    return services.freeze_order(order, by=order.registered_by, agreement=Coverage(order).terms(WATER).agreement)


def assert_not_covered(order, reason, *arguments, **keywords):
    with pytest.raises(NotCovered, match=reason):
        Coverage(order).terms(*arguments or [WATER], **keywords)


def test_the_refusal_says_who_must_do_what_at_each_stage(register, customer, limits, manager):
    order = register()
    assert_not_covered(order, "No agreement in force with Example Waterworks.*quality manager must agree")
    agreement = make_agreement(customer, limits, by=manager, in_force=False)
    assert_not_covered(order, "quality manager must send the draft")
    assert_not_covered(order, "quality manager must agree", "waste-water")
    services.send_agreement(agreement, by=manager)
    assert_not_covered(order, "client must accept")
    services.record_answer(agreement, by=manager, name="Ana Example", scan=SCAN)
    assert_not_covered(order, "quality manager must put it in force")
    services.put_in_force(agreement, by=manager)
    assert Coverage(order).terms(WATER).agreement == agreement
    services.end_agreement(agreement, by=manager, reason="The contract was cancelled")
    assert_not_covered(order, "No agreement in force")


def test_subject_parameters_and_period_must_fit(register, customer, limits, manager, laboratory):
    today = laboratory.today()
    make_agreement(customer, limits, by=manager, parameters=["lead"], valid_to=today + DAY)
    make_agreement(customer, limits, by=manager, subject="food", valid_from=today + DAY)
    order = register()
    assert_not_covered(order, r"\(Waste gas\)", "waste-gas")
    assert_not_covered(order, "does not cover: Cadmium", WATER, ["cadmium"])
    assert_not_covered(order, "had run out", on=today + 2 * DAY)
    assert_not_covered(order, "has not begun", "food")
    terms = Coverage(order).terms(WATER, ["lead", "cadmium"], on=today + DAY)
    assert (terms.covers("lead"), terms.covers("cadmium")) == (True, False)


def test_a_points_own_line_wins_and_further_samples_cost_no_query(
    register, customer, limits, manager, django_assert_num_queries
):
    well, tap = make_point(customer, manager, "Well"), make_point(customer, manager, "Tap")
    lines = [make_line(limits, by=manager), make_line(limits, by=manager, point=well, rule="non-binary")]
    bring_into_force(services.draft_agreement(customer, lines, by=manager), by=manager)
    coverage = Coverage(register())
    assert [str(coverage.terms(WATER, point=each).rule) for each in (well, tap)] == ["non-binary", "simple"]
    with django_assert_num_queries(0):
        assert [str(coverage.terms(WATER, point=each).rule) for each in (well.pk, None)] == ["non-binary", "simple"]


def test_between_two_agreements_nothing_is_guessed(register, agreement, limits, manager):
    other = make_agreement(agreement.client, limits, by=manager, code="OTHER")
    assert_not_covered(register(), "Several agreements cover this sample: OTHER, WATER")
    assert Coverage(register(agreement=other)).terms(WATER).agreement == other
    with pytest.raises(Refusal, match="another client"):
        register(agreement=make_agreement(make_client(manager, "STRANGER"), limits, by=manager))


def test_an_agreement_for_one_order_serves_one(register, customer, limits, manager):
    single = make_agreement(customer, limits, by=manager, is_standing=False)
    assert start(register()).agreement == single
    assert_not_covered(register(), "No agreement in force")
    with pytest.raises(Refusal, match="is for one order"):
        register(agreement=single)


def test_a_new_version_reaches_only_orders_not_yet_started(
    register, agreement, manager, analyst, announced, laboratory
):
    started, waiting = start(register()), register(agreement=agreement)
    second = change_rule(agreement, "simple", by=manager, tested_orders=[started])
    assert str(Coverage(Order.objects.get(pk=started.pk)).terms(WATER).rule) == "non-binary"
    assert start(waiting).agreement == second
    assert (announced, started.deviations.count(), waiting.deviations.count()) == ([], 0, 0)
    with pytest.raises(Refusal, match="only as a deviation"):
        services.change_order(started, by=analyst, reference="", statement_requested=False)
    services.end_agreement(second, by=manager, reason="The contract was cancelled")
    assert Coverage(waiting).terms(WATER).agreement == second
    assert_not_covered(waiting, "had run out", on=laboratory.today() + DAY)


def test_the_rule_of_a_tested_order_changes_only_with_a_reason_and_a_new_acceptance(
    register, agreement, manager, analyst, announced
):
    order = start(register())
    unnamed = change_rule(agreement, "guarded-acceptance", by=manager)
    with pytest.raises(Refusal, match=r"has not accepted .* for the results of order"):
        services.apply_agreement(order, unnamed, by=manager, reason="It would pass")
    named = services.new_version(unnamed, by=manager, reason="The inspector asked for it", tested_orders=[order])
    with pytest.raises(Refusal, match="still a draft"):
        services.apply_agreement(order, named, by=manager, reason="It would pass")
    bring_into_force(named, by=manager)
    assert order.number in named.acceptance.shown["notice"]
    with pytest.raises(Refusal, match="Give the reason"):
        services.apply_agreement(order, named, by=manager, reason="")
    with pytest.raises(NotAllowed):
        services.apply_agreement(order, named, by=analyst, reason="The inspector asked for it")
    deviation = services.apply_agreement(order, named, by=manager, reason="The inspector asked for it")
    assert str(deviation) == (
        "The decision rule was changed after testing began. Before: WATER, version 1. Now: WATER, version 3. "
        "Reason: The inspector asked for it"
    )
    assert (announced, str(Coverage(order).terms(WATER).rule)) == (["rule-changed"], "guarded-acceptance")
    with pytest.raises(Refusal, match="already rests on"):
        services.apply_agreement(order, named, by=manager, reason="Once more")
    same_rule = change_rule(named, "guarded-acceptance", by=manager, tested_orders=[order])
    assert services.apply_agreement(order, same_rule, by=manager, reason="New dates").kind == "agreement-changed"


def test_a_late_request_and_a_late_agreement_are_deviations(register, agreement, manager, analyst, announced):
    order = register(statement_requested=False)
    with pytest.raises(Refusal, match="has not begun"):
        services.request_statement(order, by=analyst, reason="The client rang")
    with pytest.raises(Refusal, match="whose testing has begun"):
        services.new_version(agreement, by=manager, reason="Too early", tested_orders=[order])
    services.freeze_order(order, by=analyst)
    with pytest.raises(Refusal, match="No statement was requested"):
        services.apply_agreement(order, agreement, by=manager, reason="The client rang")
    services.request_statement(order, by=analyst, reason="The client rang")
    assert order.requested_at > order.testing_started_at
    assert_not_covered(order, "began without an agreement.*apply that agreement to the order")
    with pytest.raises(Refusal, match="already been requested"):
        services.request_statement(order, by=analyst, reason="The client rang again")
    services.apply_agreement(order, agreement, by=manager, reason="The client rang")
    assert announced == [each.kind for each in order.deviations.all()] == ["late-request", "late-agreement"]
    assert Coverage(order).terms(WATER).agreement == agreement


def test_testing_dated_before_the_request_and_the_agreement_is_a_deviation(order, agreement, analyst):
    services.freeze_order(order, by=analyst, agreement=agreement, at=clock.now() - DAY)
    assert [each.kind for each in order.deviations.all()] == ["late-request", "late-agreement"]


def test_a_change_is_undone_if_the_samples_cannot_be_judged_again(order, agreement, manager, analyst):
    def refuse(**signal):
        raise Refusal("The samples cannot be judged.")

    services.freeze_order(order, by=analyst)
    terms_changed.connect(refuse)
    try:
        with pytest.raises(Refusal, match="cannot be judged"):
            services.apply_agreement(order, agreement, by=manager, reason="Urgent sample")
    finally:
        terms_changed.disconnect(refuse)
    order.refresh_from_db()
    assert (order.agreement, order.deviations.count()) == (None, 0)
