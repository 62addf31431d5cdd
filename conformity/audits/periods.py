import datetime as dt

from django.db.models import Q

from conformity.accounts.models import Laboratory


def within(column: str, since: dt.date | None, until: dt.date | None) -> Q:
    """Whole days in the laboratory's time zone, in a form that an index on the column can serve."""
    bounds = {"gte": (since, dt.time.min), "lte": (until, dt.time.max)}
    zone = Laboratory.get().zone if since or until else None
    return Q(
        **{f"{column}__{test}": dt.datetime.combine(day, time, zone) for test, (day, time) in bounds.items() if day}
    )
