"""Which entries of the trail a person asks for."""

import datetime as dt
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from conformity.accounts.models import User
from conformity.audits.periods import within
from conformity.catalog.models import Method, Procedure, Specification
from conformity.clients.models import Client
from conformity.contracts.models import Agreement, Order
from conformity.reports import selectors as reports
from conformity.reports.models import Report
from conformity.samples import selectors as samples
from conformity.samples.models import Sample
from conformity.trail import selectors as trail
from conformity.trail.models import Entry, Item

_NAMED_BY: dict[Any, str] = {
    **dict.fromkeys((Sample, Report, Order), "number"),
    **dict.fromkeys((Agreement, Client, Specification, Method, Procedure), "code"),
    User: "username",
}
_PARTS: dict[Any, tuple[str, ...]] = {
    Order: ("deviations", "samples"),
    Agreement: ("lines", "links"),
    Client: ("points",),
    Specification: ("limits",),
    Method: ("parameters",),
    Procedure: ("offers", "defaults", "wordings"),
}
MOST_PARTS = 2000


def records_named(name: str) -> list[Any]:
    """Whatever has this number, code or username, in every version."""
    for lookup in ("exact", "iexact"):
        tests = ((model, {f"{column}__{lookup}": name}) for model, column in _NAMED_BY.items())
        if found := [each for model, test in tests for each in model._base_manager.filter(**test)]:
            return found
    return []


def with_parts(record: Any) -> list[Any]:
    """The record and the rows that belong to it."""
    if isinstance(record, Sample):
        return samples.records_of([record])
    if isinstance(record, Report):
        return reports.records_of([record])
    parts = [part for name in _PARTS.get(type(record), ()) for part in getattr(record, name).all()[:MOST_PARTS]]
    return [record, *parts, *filter(None, [getattr(record, "acceptance", None)])]


def entries(
    *,
    person: User | None = None,
    action: str = "",
    since: dt.date | None = None,
    until: dt.date | None = None,
    records: list[Any] | None = None,
) -> QuerySet[Entry]:
    """Newest first, each with the ids of its first and last item. An entry's items are written in one run."""
    found = Entry.objects.select_related("user") if records is None else trail.history(records)
    found = found.filter(within("at", since, until), **{"user": person} if person else {})
    items = Item.objects.filter(entry=OuterRef("pk")).values("pk")
    found = found.annotate(first_item=Subquery(items.order_by("pk")[:1]), last_item=Subquery(items.order_by("-pk")[:1]))
    return (found.filter(action=action) if action else found).order_by("-number")
