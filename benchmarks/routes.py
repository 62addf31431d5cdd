"""The lists, home pages and other pages that are only read. It runs on release 0.1.0, whose routes are promised."""

import datetime as dt
from collections.abc import Iterator
from urllib.parse import urlencode

from django.contrib import admin
from django.urls import reverse

from benchmarks.visits import Visit
from conformity.api.urls import RESOURCES
from conformity.demo.laboratory import STAFF
from conformity.reports.models import Report
from conformity.trail import clock

ROUNDS = 5
MAIN_LISTS = {"samples:list": "the list of samples", "reports:list": "the list of reports", "audits:trail": "the trail"}
OTHER_LISTS = [
    *("imports:list", "jobs:list", "reports:ready"),
    *("audits:desk", "audits:exceptions", "audits:findings", "audits:picks"),
    *(f"api:{name}-list" for name, resource in RESOURCES.items() if hasattr(resource, "list")),
]


def browsing() -> list[Visit]:
    main = [(f"the {user}'s home page", user, reverse("insights:home")) for user in STAFF]
    main += [(work, _user_for(route), reverse(route)) for route, work in MAIN_LISTS.items()]
    one_round = [Visit("main-pages", work, "", user, address) for work, user, address in main]
    one_round += [Visit("other-pages", f"`{address}`", "", user, address) for user, address in _other_pages()]
    return one_round * ROUNDS


def _other_pages() -> Iterator[tuple[str, str]]:
    report = Report.objects.latest("pk")
    sample, order = report.items.earliest("pk").sample, report.order
    today = clock.now().date()
    month = {"since": today - dt.timedelta(30), "until": today}
    records = {
        "api:samples-detail": sample,
        "samples:order": order,
        "reports:detail": report,
        "audits:report": report,
    }
    filters = {
        "samples:list": [
            *({"waiting": each} for each in ("results", "review", "agreement")),
            *({"client": order.client_id}, {"verdict": "fail"}, {"state": "testing"}, month),
            *({"q": "Reservoir"}, {"q": "Nowhere"}),
        ],
        "samples:parameter-grid": [{"parameter": "lead"}],
        "insights:search": [{"q": sample.number}, {"q": "Nowhere"}],
        "insights:trends": [{"client": order.client_id, "parameter": "nitrate", **month}],
        "audits:retention": [{"kept": 1}],
        "reports:list": [{"standing": each} for each in ("current", "outdated")],
        "audits:trail": [{"name": sample.number}, {"action": "report.issued"}],
        "audits:exceptions": [{"client": order.client_id}],
        "api:results-list": [{"sample": sample.pk}],
    }
    for route in OTHER_LISTS:
        yield _user_for(route), reverse(route)
    for route, record in records.items():
        yield _user_for(route), reverse(route, args=[record.pk])
    for route, choices in filters.items():
        for asked in choices:
            yield _user_for(route), f"{reverse(route)}?{urlencode(asked)}"
    for model in admin.site._registry:
        yield "manager", reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")


def _user_for(route: str) -> str:
    return {"audits": "auditor", "reports": "reviewer"}.get(route.partition(":")[0], "analyst")
