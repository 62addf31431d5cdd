"""Fills a laboratory: one period through the services, and the years before it as copies made by the database."""

import datetime as dt
import json
import sys
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.db.models import Max

from benchmarks import results
from benchmarks.laboratory import AGREEMENTS
from labcompliance.startup import open_laboratory

PERIOD_DAYS = 36
SAMPLES_IN_ORDER = 8
#: How far an order has come.
REGISTERED, ENTERED, SUBMITTED, REVIEWED, REPORTED = range(5)


def live_through_period(size: int) -> None:
    """Orders from receipt to report. The last keys before them are noted, for ``copies`` to tell them from the rest."""
    marks = {
        model._meta.label: model._base_manager.aggregate(last=Max("pk"))["last"] or 0
        for model in apps.get_models()
        if model._meta.pk.get_internal_type() in {"BigAutoField", "BigIntegerField"}
    }
    marks_path().write_text(json.dumps(marks))
    orders, count = [], 0
    for order in _orders("history"):
        if count >= size:
            break
        orders.append(order)
        count += sum(map(len, order))
    for number, (order, client) in enumerate(zip(orders, cycle(AGREEMENTS))):
        _work_on(
            order, client, REPORTED, days_ago=3 + PERIOD_DAYS * (1 - number / len(orders)), corrects=number % 10 == 0
        )


def leave_work_open() -> None:
    """Today's work, which is as much in an old laboratory as in a new one."""
    for stage, order, client in zip(
        (REPORTED, REVIEWED, SUBMITTED, ENTERED, REGISTERED), _orders("open"), AGREEMENTS, strict=False
    ):
        _work_on(order, client, stage, days_ago=0.1 + stage / 2)


def marks_path() -> Path:
    return Path(settings.DATA_FOLDER, "marks.json")


def _orders(series: str) -> Iterator[list[list[results.Row]]]:
    samples = results.samples(series)
    while True:
        yield list(islice(samples, SAMPLES_IN_ORDER))


def _work_on(rows: list[list[results.Row]], code: str, stage: int, *, days_ago: float, corrects: bool = False) -> None:
    from conformity.accounts.models import User
    from conformity.clients.models import Client
    from conformity.contracts.services import register_order
    from conformity.reports import services as reports
    from conformity.samples import services
    from conformity.trail import clock

    analyst, reviewer = (User.objects.get(username=name) for name in ("analyst", "reviewer"))
    client = Client.objects.get(code=code)
    points = {point.name: point for point in client.points.all()}

    def particulars(own: list[results.Row]) -> Any:
        point, requested = points[own[0].sampling_point], [row.parameter for row in own]
        return services.Particulars(point=point, description="Water, 1 l", requested=requested, sampled_at=clock.now())

    with clock.stopped_at(clock.now() - dt.timedelta(days_ago)):
        order = register_order(client, by=analyst, statement_requested=True)
        samples = services.register_samples(order, list(map(particulars, rows)), by=analyst)
        if stage >= ENTERED:
            entries = [
                # Most results take their method's uncertainty.
                services.ResultInput(sample, row.parameter, row.result, row.unit, row.uncertainty if corrects else None)
                for sample, own in zip(samples, rows, strict=True)
                for row in own
            ]
            first = services.record_results(entries, by=analyst)[0]
            if corrects:
                services.correct_result(first, by=analyst, reason="Misread from the printout", text="7.005")
        if stage >= SUBMITTED:
            services.submit_results(samples, by=analyst)
        if stage >= REVIEWED:
            services.review_results(samples, by=reviewer)
        if stage >= REPORTED:
            reports.authorise_and_issue(reports.Draft(samples=samples), by=reviewer)


if __name__ == "__main__":
    open_laboratory()
    if sys.argv[1] == "period":
        live_through_period(int(sys.argv[2]))
    else:
        leave_work_open()
