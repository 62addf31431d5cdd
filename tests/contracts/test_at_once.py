"""Two people act in the same moment, each on their own copy of the record: one succeeds, the other is told why not."""

import pytest

from conformity.contracts import services
from conformity.contracts.models import Acceptance, Agreement, Order
from conformity.refusal import Refusal
from tests.fixtures.contracts import SCAN, change_rule, make_agreement
from tests.fixtures.people import at_once

pytestmark = pytest.mark.django_db(transaction=True)


def race(*calls):
    [refusal] = [each for each in at_once(*calls) if isinstance(each, Refusal)]
    return str(refusal)


def own(record, service, *arguments, **keywords):
    copy = type(record).objects.get(pk=record.pk)
    return lambda: service(copy, *arguments, **keywords)


def twice(record, service, *arguments, **keywords):
    return race(*(own(record, service, *arguments, **keywords) for _person in range(2)))


def test_each_step_of_an_agreement_happens_once(draft_agreement, manager):
    agreement = draft_agreement
    assert "was sent" in twice(agreement, services.send_agreement, by=manager)
    assert "still a draft" in twice(agreement, services.recall_agreement, by=manager)
    services.send_agreement(agreement, by=manager)
    assert "already accepted" in twice(agreement, services.record_answer, by=manager, name="Ana Example", scan=SCAN)
    assert "already in force" in twice(agreement, services.put_in_force, by=manager)
    assert "already being prepared" in twice(agreement, services.new_version, by=manager, reason="New dates")
    second = Agreement.objects.get(version=2)
    assert "is closed" in twice(second, services.withdraw_agreement, by=manager, reason="Not needed")
    assert "is closed" in twice(agreement, services.end_agreement, by=manager, reason="Not needed")


def test_the_clients_answer_meets_a_recall_or_another_answer(customer, limits, manager, public):
    def sent():
        agreement = make_agreement(customer, limits, by=manager, in_force=False)
        services.send_agreement(agreement, by=manager)
        token = services.issue_link(agreement, by=manager).split("/")[-2]
        return agreement, lambda: services.answer_by_link(token, name="Ana Example", accepted=True)

    agreement, accept = sent()
    refusal = race(accept, own(agreement, services.recall_agreement, by=manager))
    agreement.refresh_from_db()
    assert (agreement.state, Acceptance.objects.count(), "already accepted" in refusal) in [
        ("accepted", 1, True),
        ("draft", 0, False),
    ]
    agreement, accept = sent()
    race(accept, own(agreement, services.record_answer, by=manager, name="Bo Example", accepted=False))
    agreement.refresh_from_db()
    assert agreement.state == ("accepted" if agreement.acceptance.accepted else "declined")


def test_orders_take_an_agreement_once(customer, limits, manager, analyst):
    single = make_agreement(customer, limits, by=manager, is_standing=False)
    orders = at_once(*[own(customer, services.register_order, by=analyst, statement_requested=True)] * 2)
    assert len({order.number for order in orders}) == 2
    assert "is for one order" in race(
        *(own(each, services.freeze_order, by=analyst, agreement=single) for each in orders)
    )
    order = Order.objects.get(agreement=single)
    second = change_rule(single, "non-binary", by=manager, tested_orders=[order])
    assert "already rests on" in twice(order, services.apply_agreement, second, by=manager, reason="Asked for")
    assert order.deviations.count() == 1
