"""Which entries of the trail a person asks for."""

import datetime as dt

from django.db.models import OuterRef, QuerySet, Subquery

from conformity.accounts.models import User
from conformity.audits.selectors import within
from conformity.catalog.models import Method, Procedure, Specification
from conformity.clients.models import Client
from conformity.contracts.models import Agreement, Order
from conformity.reports import selectors as reports
from conformity.reports.models import Report
from conformity.samples.models import Sample
from conformity.trail import selectors as trail
from conformity.trail.models import Entry, Item
from conformity.trail.ownership import members_of, with_parts
from conformity.trail.records import Record

_NAMED_BY: dict[type[Record], str] = {
    **dict.fromkeys((Sample, Report, Order), "number"),
    **dict.fromkeys((Agreement, Client, Specification, Method, Procedure), "code"),
    User: "username",
}
MOST_MEMBERS = 2000


def records_named(name: str) -> list[Record]:
    """Whatever has this number, code or username, in every version."""
    for lookup in ("exact", "iexact"):
        tests = ((model, {f"{column}__{lookup}": name}) for model, column in _NAMED_BY.items())
        if found := [each for model, test in tests for each in model._base_manager.filter(**test)]:
            return found
    return []


def records_under(record: Record) -> list[Record]:
    """The record with its parts, and those that belong to it but stand alone, such as an order's samples."""
    found = reports.records_of([record]) if isinstance(record, Report) else with_parts([record])
    for model, key in members_of(type(record)):
        if model.stands_alone:
            found += model._base_manager.filter(**{key: record}).only("pk")[:MOST_MEMBERS]
    return found


def entries(
    *,
    person: User | None = None,
    action: str = "",
    since: dt.date | None = None,
    until: dt.date | None = None,
    records: list[Record] | None = None,
) -> QuerySet[Entry]:
    """Newest first, each with the ids of its first and last item. An entry's items are written in one run."""
    found = Entry.objects.select_related("user") if records is None else trail.history(records)
    found = found.filter(within("at", since, until), **{"user": person} if person else {})
    items = Item.objects.filter(entry=OuterRef("pk")).values("pk")
    found = found.annotate(first_item=Subquery(items.order_by("pk")[:1]), last_item=Subquery(items.order_by("-pk")[:1]))
    return (found.filter(action=action) if action else found).order_by("-number")
