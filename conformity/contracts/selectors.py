import datetime as dt
from collections.abc import Iterable
from functools import cached_property

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet
from django.utils.translation import gettext as _

from conformity import engine
from conformity.accounts.models import Laboratory
from conformity.accounts.passwords import secret_hash
from conformity.catalog.selectors import engine_catalog
from conformity.clients.models import Client, SamplingPoint
from conformity.contracts.models import OPEN_STATES, Agreement, AgreementLine, AnswerLink, Order, State
from conformity.contracts.precedence import parameter_names
from conformity.contracts.terms import Terms
from conformity.library import subject_choices
from conformity.refusal import Refusal

RECENT_ORDERS = 30


class NotCovered(Refusal):
    """A statement was requested, and no agreement says how to judge this sample."""


def full_lines() -> QuerySet[AgreementLine]:
    lines = AgreementLine.objects.select_related("agreement", "specification__prescribed_rule", "rule", "point")
    return lines.prefetch_related("parameter_rules__rule")


def terms_of(line: AgreementLine) -> Terms:
    return Terms(line, engine_catalog())


def all_terms(agreement: Agreement) -> list[Terms]:
    parameters = engine_catalog()
    return [Terms(line, parameters) for line in full_lines().filter(agreement=agreement)]


def agreements_for(client: Client, order: Order | None = None) -> QuerySet[Agreement]:
    """Those in force that an order may use: standing contracts, and single ones that no other order has taken."""
    taken = Order.objects.filter(agreement__code=OuterRef("code")).exclude(pk=getattr(order, "pk", None) or 0)
    lasting = Q(valid_to=None) | Q(valid_to__gte=Laboratory.get().today())
    return Agreement.objects.filter(lasting, Q(is_standing=True) | ~Exists(taken), client=client, state=State.IN_FORCE)


def orders_to_name(agreement: Agreement, named: Iterable[Order] = ()) -> QuerySet[Order]:
    """The latest orders being tested under any version of it, and those named already."""
    tested = Order.objects.filter(client=agreement.client_id).exclude(testing_started_at=None)
    latest = tested.filter(agreement__code=agreement.code).values_list("pk", flat=True)[:RECENT_ORDERS]
    return tested.filter(pk__in=[*latest, *(order.pk for order in named)])


def orders_awaiting(agreement: Agreement) -> QuerySet[Order]:
    """Orders being tested that it may yet be applied to: those it names, and those that have no agreement."""
    tested = Order.objects.filter(client=agreement.client_id, statement_requested=True).exclude(testing_started_at=None)
    waiting = tested.filter(Q(agreement=None) | Q(pk__in=agreement.tested_orders.all()))
    return waiting.exclude(deviations__agreement=agreement)[:RECENT_ORDERS]


def link_for(token: str) -> AnswerLink | None:
    return AnswerLink.objects.select_related("agreement").filter(token_hash=secret_hash(token)).first()


class Coverage:
    """Finds the line that covers each sample of one order. All of them rest on the same agreement."""

    def __init__(self, order: Order) -> None:
        self.order = order
        self._laboratory = Laboratory.get()
        self._terms: dict[int, Terms] = {}
        lines = Prefetch("lines", full_lines())
        candidates: QuerySet[Agreement]
        if order.is_frozen:
            candidates = Agreement.objects.filter(orders=order)
        else:
            candidates = agreements_for(order.client, order)
            if order.agreement:
                # Until testing starts, an order follows its agreement into each new version.
                candidates = candidates.filter(code=order.agreement.code)
        self._agreements = list(candidates.prefetch_related(lines))
        self._lines: dict[tuple[int, str, object], AgreementLine] = {
            (each.pk, line.subject, line.point_id): line for each in self._agreements for line in each.lines.all()
        }

    def terms(
        self,
        subject: str,
        parameters: Iterable[str] = (),
        *,
        point: SamplingPoint | int | None = None,
        on: dt.date | None = None,
    ) -> Terms:
        """``on`` is the day on which the sample's testing starts. A line must cover at least one of the parameters."""
        day, parameters = on or self._laboratory.today(), tuple(parameters)
        covering, faults = [], []
        for agreement in self._agreements:
            if (terms := self._line(agreement, subject, getattr(point, "pk", point))) is None:
                continue
            if fault := self._outside_period(agreement, day) or self._left_out(terms, parameters):
                faults.append(fault)
            else:
                covering.append(terms)
        covering = [each for each in covering if not each.left_out(parameters)] or covering
        if len(covering) > 1:
            raise NotCovered(
                _("Several agreements cover this sample: %(codes)s. The analyst must choose one on order %(order)s.")
                % {"codes": ", ".join(each.agreement.code for each in covering), "order": self.order}
            )
        if not covering:
            raise NotCovered(*(faults or [self._no_line(subject)]), self._remedy(subject))
        self._agreements = [each for each in self._agreements if each == covering[0].agreement]
        return covering[0]

    @cached_property
    def _catalog(self) -> engine.Catalog:
        return engine_catalog()

    def _line(self, agreement: Agreement, subject: str, point: object) -> Terms | None:
        line = self._lines.get((agreement.pk, subject, point)) or self._lines.get((agreement.pk, subject, None))
        if line and line.pk not in self._terms:
            self._terms[line.pk] = Terms(line, self._catalog)
        return self._terms[line.pk] if line else None

    def _outside_period(self, agreement: Agreement, day: dt.date) -> str:
        closed = agreement.closed_at if agreement.state == State.ENDED else None
        if agreement.is_over_on(day) or (closed and closed.astimezone(self._laboratory.zone).date() < day):
            return _("Agreement %(agreement)s had run out before this sample's testing.") % {"agreement": agreement}
        # An agreement that came late to a frozen order is a recorded deviation, and covers its earlier samples.
        if not self.order.is_frozen and agreement.valid_from > max(day, self._laboratory.today()):
            return _("The period of agreement %(agreement)s has not begun yet.") % {"agreement": agreement}
        return ""

    def _left_out(self, terms: Terms, parameters: tuple[str, ...]) -> str:
        slugs = terms.left_out(parameters)
        if not slugs or any(map(terms.needs, parameters)):
            return ""
        names = {"agreement": terms.agreement, "parameters": parameter_names(slugs)}
        return _("Agreement %(agreement)s does not cover: %(parameters)s.") % names

    def _no_line(self, subject: str) -> str:
        names = {"subject": dict(subject_choices()).get(subject, subject), "client": self.order.client}
        if self.order.agreement:
            message = _(
                "Order %(order)s rests on agreement %(code)s, which does not cover this sample (%(subject)s) "
                "or is no longer in force."
            )
            return message % (names | {"order": self.order, "code": self.order.agreement.code})
        if self.order.is_frozen:
            return _("Testing of order %(order)s began without an agreement.") % {"order": self.order}
        return _("No agreement in force with %(client)s covers this sample (%(subject)s).") % names

    @cached_property
    def _pending(self) -> dict[str, Agreement]:
        """For each subject, the client's latest agreement that is on its way into force."""
        lines = AgreementLine.objects.filter(agreement__client=self.order.client_id, agreement__state__in=OPEN_STATES)
        return {line.subject: line.agreement for line in lines.select_related("agreement").order_by("agreement_id")}

    def _remedy(self, subject: str) -> str:
        if self.order.is_frozen:
            return _("The quality manager must agree a rule with the client and apply that agreement to the order.")
        waiting = self._pending.get(subject)
        if waiting is None:
            return _("The quality manager must agree the specification and the rule with the client before testing.")
        steps = {
            State.DRAFT: _("The quality manager must send the draft %(agreement)s to the client."),
            State.SENT: _("The client must accept %(agreement)s, and the quality manager must then put it in force."),
            State.ACCEPTED: _("The client has accepted %(agreement)s. The quality manager must put it in force."),
        }
        return steps[State(waiting.state)] % {"agreement": waiting}
