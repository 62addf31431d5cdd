"""How long each order's records must be kept (ISO/IEC 17025, 8.4.2)."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import OuterRef, Subquery

from conformity.accounts.models import Laboratory
from conformity.audits.periods import within
from conformity.audits.streams import walk
from conformity.catalog.models import Procedure
from conformity.contracts.models import Deviation, Order
from conformity.reports.models import Report, Withdrawal
from conformity.samples.models import Result, SampleRevision, SampleVerdict, SignOff, Start

#: The records whose time starts an order's period anew: the model, its way to the order, and its time.
_ACTIVITY: dict[str, tuple[Any, str, str]] = {
    "last_revision": (SampleRevision, "sample__order", "at"),
    "last_start": (Start, "sample__order", "at"),
    "last_result": (Result, "sample__order", "entered_at"),
    "last_verdict": (SampleVerdict, "sample__order", "at"),
    "last_review": (SignOff, "result__sample__order", "at"),
    "last_deviation": (Deviation, "order", "at"),
    "last_report": (Report, "order", "issued_at"),
    "last_withdrawal": (Withdrawal, "report__order", "at"),
}


@dataclass(frozen=True)
class Holding:
    order: Order
    last_activity: dt.date
    years: int
    kept_until: dt.date
    has_passed: bool


class Retention:
    def __init__(self) -> None:
        laboratory = Laboratory.get()
        self.zone, self.today = laboratory.zone, laboratory.today()
        approved = Procedure.objects.filter(state=Procedure.Stage.APPROVED, effective_on__lte=self.today)
        self._newest_first = list(approved.order_by("-version").values_list("effective_on", "retention_years"))

    def years_since(self, day: dt.date) -> int:
        """The longest period of any version of the procedure that was in force on that day or later."""
        periods = []
        for effective_on, years in self._newest_first:
            periods.append(years)
            if effective_on is not None and effective_on < day:
                break
        return max(periods, default=Procedure._meta.get_field("retention_years").default)

    def holding_of(self, order: Order) -> Holding:
        return self._holding(_orders().get(pk=order.pk))

    def register(self, *, passed: bool) -> Iterator[Holding]:
        """Those that have passed their period oldest first, and the others newest first."""
        orders = _orders()
        if passed:
            latest = self.today - dt.timedelta(days=365 * self.years_since(dt.date.max))
            orders = orders.filter(within("registered_at", None, latest))
        holdings = map(self._holding, walk(orders, newest_first=not passed))
        return (each for each in holdings if each.has_passed == passed)

    def _holding(self, order: Any) -> Holding:
        last = max(filter(None, [order.registered_at, *(getattr(order, name) for name in _ACTIVITY)]))
        last_day = last.astimezone(self.zone).date()
        years = self.years_since(order.registered_at.astimezone(self.zone).date())
        if order.agreement:
            years = max(years, order.agreement.procedure.retention_years)
        kept_until = _years_after(last_day, years)
        return Holding(order, last_day, years, kept_until, self.today > kept_until)


def _years_after(day: dt.date, years: int) -> dt.date:
    """29 February gives 1 March, so that no period comes out short."""
    return day.replace(year=day.year + years, day=1) + dt.timedelta(days=day.day - 1)


def _orders() -> Any:
    latest = {
        name: Subquery(model.objects.filter(**{way: OuterRef("pk")}).order_by(f"-{time}").values(time)[:1])
        for name, (model, way, time) in _ACTIVITY.items()
    }
    orders = Order.objects.select_related("client", "agreement__procedure", "disposal__by")
    return orders.defer("agreement__document", "agreement__risk_analysis").annotate(**latest)
