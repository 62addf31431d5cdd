"""An order's request and agreement: free until testing starts, and afterwards changed only as a deviation."""

import datetime as dt

from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.numbering import Kind, take_numbers
from conformity.accounts.permissions import Can, may, require
from conformity.clients.models import Client
from conformity.contracts import actions
from conformity.contracts.models import Agreement, Deviation, Order, State
from conformity.contracts.selectors import agreements_for, full_lines
from conformity.contracts.services.workflow import require_active, require_state, require_unexpired
from conformity.contracts.signals import coverage_changed, terms_changed
from conformity.pages.validation import require_reason, validate
from conformity.refusal import Refusal
from conformity.trail import clock, steps


def register_order(
    client: Client,
    *,
    by: User,
    statement_requested: bool,
    reference: str = "",
    agreement: Agreement | None = None,
    requested_at: dt.datetime | None = None,
) -> Order:
    require(by, Can.REGISTER_SAMPLES)
    if requested_at and requested_at > clock.now():
        raise Refusal(_("The request for a statement cannot be dated in the future. Check the date."))
    with steps.step(actions.ORDER_REGISTERED, by=by):
        require_active(client)
        [number] = take_numbers(Kind.ORDER, 1, on=Laboratory.get().today())
        order = Order(client=client, number=number, registered_by=by, requested_at=requested_at)
        _fill(order, reference, statement_requested, agreement)
    return order


def change_order(
    order: Order, *, by: User, reference: str, statement_requested: bool, agreement: Agreement | None = None
) -> None:
    require_order_keeper(by)
    with steps.step(actions.ORDER_CHANGED, by=by):
        order.refresh_from_db()
        if order.is_frozen:
            raise Refusal(
                _("Testing of order %(order)s has begun. Its terms now change only as a deviation, with a reason.")
                % {"order": order}
            )
        _fill(order, reference, statement_requested, agreement)
        coverage_changed.send(Order, client=order.client)


def freeze_order(order: Order, *, by: User, agreement: Agreement | None = None, at: dt.datetime | None = None) -> Order:
    """Fix the request and the agreement as testing starts. It is part of the step that starts a sample."""
    with steps.step(actions.ORDER_FROZEN, by=by):
        order.refresh_from_db()
        if order.is_frozen:
            if agreement and agreement != order.agreement:
                raise Refusal(
                    _("Testing of order %(order)s has just begun on other terms. Open it again.") % {"order": order}
                )
            return order
        order.agreement = agreement if order.statement_requested else None
        order.testing_started_at = at or clock.now()
        if order.agreement:
            _require_usable(order.agreement, order)
        order.save()
        if at and order.requested_at and order.requested_at > at:
            order.deviations.create(kind=Deviation.Kind.LATE_REQUEST, by=by)
        if at and order.agreement and order.agreement.in_force_at and order.agreement.in_force_at > at:
            order.deviations.create(kind=Deviation.Kind.LATE_AGREEMENT, agreement=order.agreement, by=by)
    return order


def request_statement(order: Order, *, by: User, reason: str, agreement: Agreement | None = None) -> Deviation:
    """The client asks for a statement after testing began."""
    require_order_keeper(by)
    reason = require_reason(reason)
    with steps.step(actions.TERMS_CHANGED, by=by, reason=reason):
        _require_frozen(order)
        if order.statement_requested:
            raise Refusal(_("A statement has already been requested for order %(order)s.") % {"order": order})
        order.statement_requested, order.requested_at = True, clock.now()
        order.save()
        deviation = order.deviations.create(kind=Deviation.Kind.LATE_REQUEST, reason=reason, by=by)
        if agreement:
            apply_agreement(order, agreement, by=by, reason=reason)
        else:
            terms_changed.send(Order, order=order, deviation=deviation, by=by)
    return deviation


def apply_agreement(order: Order, agreement: Agreement, *, by: User, reason: str) -> Deviation:
    """Give an order that is being tested its first agreement, or another one that the client accepted for it."""
    require(by, Can.KEEP_AGREEMENTS)
    reason = require_reason(reason)
    with steps.step(actions.TERMS_CHANGED, by=by, reason=reason):
        _require_frozen(order)
        names = {"order": order, "agreement": agreement}
        if not order.statement_requested:
            raise Refusal(_("No statement was requested for order %(order)s. Record the request first.") % names)
        if order.agreement == agreement:
            raise Refusal(_("Order %(order)s already rests on %(agreement)s.") % names)
        _require_usable(agreement, order)
        if agreement.valid_from > Laboratory.get().today():
            raise Refusal(_("The period of agreement %(agreement)s has not begun yet.") % names)
        previous = order.agreement
        if previous and not _accepted_anew(agreement, order):
            raise Refusal(
                _(
                    "The client has not accepted %(agreement)s for the results of order %(order)s. "
                    "Make a new version that names this order, and have it accepted."
                )
                % names
            )
        order.agreement = agreement
        order.save()
        deviation = order.deviations.create(
            kind=_kind_of_change(previous, agreement),
            reason=reason,
            previous_agreement=previous,
            agreement=agreement,
            by=by,
        )
        terms_changed.send(Order, order=order, deviation=deviation, by=by)
    return deviation


def require_order_keeper(user: User) -> None:
    if not may(user, Can.KEEP_AGREEMENTS):
        require(user, Can.REGISTER_SAMPLES)


def _fill(order: Order, reference: str, statement_requested: bool, agreement: Agreement | None) -> None:
    order.reference, order.statement_requested = reference.strip(), statement_requested
    order.requested_at = (order.requested_at or clock.now()) if statement_requested else None
    order.agreement = agreement if statement_requested else None
    if order.agreement:
        _require_usable(order.agreement, order)
    validate(order)
    order.save()


def _require_frozen(order: Order) -> None:
    order.refresh_from_db()
    if not order.is_frozen:
        raise Refusal(_("Testing of order %(order)s has not begun. Simply edit the order.") % {"order": order})


def _require_usable(agreement: Agreement, order: Order) -> None:
    if agreement.client_id != order.client_id:
        raise Refusal(_("That agreement is with another client. Choose one of this client's."))
    require_state(agreement, State.IN_FORCE)
    require_unexpired(agreement)
    if agreement not in agreements_for(order.client, order):
        raise Refusal(
            _("Agreement %(agreement)s is for one order, and another has it. The quality manager must make a new one.")
            % {"agreement": agreement}
        )


def _accepted_anew(agreement: Agreement, order: Order) -> bool:
    """An acceptance serves for one change, so an order cannot be moved back and forth between two rules."""
    named = agreement.tested_orders.filter(pk=order.pk).exists()
    return named and not order.deviations.filter(agreement=agreement).exists()


def _kind_of_change(previous: Agreement | None, agreement: Agreement) -> Deviation.Kind:
    if previous is None:
        return Deviation.Kind.LATE_AGREEMENT
    before, after = _rules(previous), _rules(agreement)
    for subject, point in before.keys() | after.keys():
        old, new = (rules.get((subject, point)) or rules.get((subject, None)) for rules in (before, after))
        if old and new and old != new:
            return Deviation.Kind.RULE_CHANGED
    return Deviation.Kind.AGREEMENT_CHANGED


def _rules(agreement: Agreement) -> dict[tuple[str, int | None], dict[str, int]]:
    return {
        (line.subject, line.point_id): {"": line.rule_id}
        | {each.parameter: each.rule_id for each in line.parameter_rules.all()}
        for line in full_lines().filter(agreement=agreement)
    }
