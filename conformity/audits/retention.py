"""How long each order's records must be kept (ISO/IEC 17025, 8.4.2)."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce, Greatest

from conformity.accounts.models import Laboratory
from conformity.audits.selectors import within
from conformity.catalog.models import Procedure
from conformity.contracts.models import Order
from conformity.pages.paging import page_by_page
from conformity.trail.ownership import kinds_under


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
        holdings = map(self._holding, page_by_page(orders, newest_first=not passed))
        return (each for each in holdings if each.has_passed == passed)

    def _holding(self, order: Any) -> Holding:
        last_day = order.last_activity.astimezone(self.zone).date()
        years = self.years_since(order.registered_at.astimezone(self.zone).date())
        if order.agreement:
            years = max(years, order.agreement.procedure.retention_years)
        kept_until = _years_after(last_day, years)
        return Holding(order, last_day, years, kept_until, self.today > kept_until)


def _years_after(day: dt.date, years: int) -> dt.date:
    """29 February gives 1 March, so that no period comes out short."""
    return day.replace(year=day.year + years, day=1) + dt.timedelta(days=day.day - 1)


def _orders() -> QuerySet[Order]:
    """Each has its ``last_activity``: the latest time by which any of its records is dated."""
    latest = []
    for model, way in kinds_under(Order).items():
        if time := getattr(model, "dated_by", None):
            times = model._base_manager.filter(**{way: OuterRef("pk")}).order_by(f"-{time}").values(time)
            latest.append(Coalesce(Subquery(times[:1]), Order.dated_by))
    orders = Order.objects.select_related("client", "agreement__procedure", "disposal__by")
    orders = orders.defer("agreement__document", "agreement__risk_analysis")
    return orders.annotate(last_activity=Greatest(Order.dated_by, *latest))
