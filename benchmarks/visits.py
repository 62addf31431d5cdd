"""Asks two databases in turn for every page, through all the middleware, and replies with times and queries."""

import datetime as dt
import sys
import time
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.measuring import reply
from benchmarks.pages import FREE_TEXT
from labcompliance.startup import open_laboratory

REPEATS = 5
LISTS = (
    *("samples:list", "imports:list", "jobs:list", "reports:list", "reports:ready"),
    *("audits:desk", "audits:exceptions", "audits:trail", "audits:findings", "audits:picks"),
)


def pages() -> Iterator[tuple[str, str, str]]:
    """The name, the user and the address of each."""
    from conformity.api.urls import RESOURCES
    from conformity.demo.laboratory import STAFF
    from conformity.reports.models import Report
    from conformity.trail import clock

    report = Report.objects.latest("pk")
    sample, order = report.items.earliest("pk").sample, report.order
    today = clock.now().date()
    month = {"since": today - dt.timedelta(30), "until": today}
    filters: dict[str, dict[str, dict[str, Any]]] = {
        "samples:list": {
            **{f"waiting for {each}": {"waiting": each} for each in ("results", "review", "agreement")},
            "client": {"client": order.client_id},
            "verdict": {"verdict": "fail"},
            "state": {"state": "testing"},
            "subject": {"subject": "drinking-water"},
            "last month": month,
            f"{FREE_TEXT} that is common": {"q": "Reservoir"},
            f"{FREE_TEXT} that is nowhere": {"q": "Nowhere"},
            "second page": {"page": 2},
        },
        "insights:search": {"number": {"q": sample.number}, f"{FREE_TEXT} that is nowhere": {"q": "Nowhere"}},
        "insights:trends": {"one series": {"client": order.client_id, "parameter": "nitrate", **month}},
        "audits:retention": {"still kept": {"kept": 1}},
        "reports:list": {each: {"standing": each} for each in ("current", "amended", "outdated")},
        "audits:trail": {"record": {"name": sample.number}, "step": {"action": "report.issued"}},
        "audits:exceptions": {"client": {"client": order.client_id}},
        "api:results-list": {"sample": {"sample": sample.pk}},
    }
    for user in STAFF:
        yield f"home, {user}", user, reverse("insights:home")
    for name in (*LISTS, *(f"api:{name}-list" for name, resource in RESOURCES.items() if hasattr(resource, "list"))):
        yield name, _user_for(name), reverse(name)
    for name, record in {
        **{"samples:detail": sample, "audits:sample": sample, "api:samples-detail": sample},
        **{"samples:order": order, "reports:detail": report},
    }.items():
        yield name, _user_for(name), reverse(name, args=[record.pk])
    for name, choices in filters.items():
        for label, asked in choices.items():
            yield f"{name}, {label}", _user_for(name), f"{reverse(name)}?{urlencode(asked)}"
    for model in admin.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        yield name, "manager", reverse(f"{name}_changelist")


def _user_for(name: str) -> str:
    return {"audits": "auditor", "reports": "reviewer"}.get(name.partition(":")[0], "analyst")


def use(database: str) -> None:
    connection.close()
    connection.settings_dict["NAME"] = database


def signed_in() -> dict[str, tuple[Client, str]]:
    from conformity.accounts.models import User

    if connection.vendor == "postgresql":
        # What the server's own autovacuum does after a while.
        connection.cursor().execute("VACUUM ANALYZE")
    browsers = {}
    for user in User.objects.all():
        browsers[user.username] = Client(headers={"host": "localhost"})
        browsers[user.username].force_login(user)
    return {name: (browsers[user], address) for name, user, address in pages()}


def visit(browser: Client, address: str) -> tuple[float, int]:
    """The quickest of a few visits, and the number of queries."""
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        response = browser.get(address, follow=True)
        times.append(time.perf_counter() - began)
        if response.status_code != 200:
            raise SystemExit(f"{address} answered {response.status_code}.")
    # Now and then a visit also renews the session.
    return min(times), min(_queries(browser, address) for _ in range(2))


def _queries(browser: Client, address: str) -> int:
    with CaptureQueriesContext(connection) as queries:
        browser.get(address)
    return len(queries)


def main(databases: list[str]) -> None:
    sites, found = {}, {}
    for database in databases:
        use(database)
        sites[database] = signed_in()
    for name in sites[databases[0]]:
        found[name] = []
        for database in databases:
            use(database)
            found[name].append(visit(*sites[database][name]))
    reply(found)


if __name__ == "__main__":
    open_laboratory()
    main(sys.argv[1:])
