"""Registers a day's work, and writes down the visits that will carry it out. Its argument multiplies the sizes.

It runs on release 0.1.0 only, whose services it calls.
"""

import random
import sys
from collections.abc import Iterator
from itertools import cycle, islice

from django.conf import settings
from django.urls import reverse

from benchmarks import results, visits
from benchmarks.visits import Visit
from labcompliance.startup import open_laboratory

ROUNDS = 6
#: Nitrate with nitrite, and the two pesticides, also make sums. A larger sample has replicates of these.
PARAMETERS = list(results.LIMITS)[:20]
SAMPLES_IN_REPORT = 2
EARLIER_REPORTS = 16


class Day:
    def __init__(self) -> None:
        from conformity.accounts.models import User
        from conformity.catalog.models import Parameter

        self.analyst, self.reviewer = (User.objects.get(username=name) for name in ("analyst", "reviewer"))
        self.parameter_ids = dict(Parameter.objects.values_list("slug", "pk"))
        self.chance = random.Random("day")

    def registered(self, count: int, client_code: str = results.AGREEMENTS[0]) -> list:
        from conformity.clients.models import Client
        from conformity.contracts.services import register_order
        from conformity.samples import services
        from conformity.trail import clock

        client = Client.objects.get(code=client_code)
        particulars = [
            services.Particulars(point=point, description="Water, 1 l", requested=PARAMETERS, sampled_at=clock.now())
            for point in islice(cycle(client.points.all()), count)
        ]
        order = register_order(client, by=self.analyst, statement_requested=True)
        return services.register_samples(order, particulars, by=self.analyst)

    def readings(self, replicates: int) -> Iterator[tuple[str, int, str, str]]:
        """Near enough to the stored results that the grid takes none for a slip, and never the same twice."""
        for slug in PARAMETERS:
            unit, upper = results.LIMITS[slug]
            for replicate in range(1, replicates + 1):
                yield slug, replicate, f"{float(upper) * self.chance.uniform(0.1, 0.4):.4g}", unit

    def reviewed(self, count: int, replicates: int = 1, client_code: str = results.AGREEMENTS[0]) -> list:
        from conformity.samples import services

        samples = self.registered(count, client_code)
        entries = [
            services.Entry(sample, slug, text, unit, replicate=replicate)
            for sample in samples
            for slug, replicate, text, unit in self.readings(replicates)
        ]
        services.record_results(entries, by=self.analyst)
        services.submit_results(samples, by=self.analyst)
        services.review_results(samples, by=self.reviewer)
        return samples

    def filled_grid(self, sample_id: int, replicates: int) -> dict[str, object]:
        """What the browser sends once every result is typed."""
        keys, form = [], {}
        for slug, replicate, text, unit in self.readings(replicates):
            key = f"{sample_id}-{self.parameter_ids[slug]}-{replicate}"
            keys.append(key)
            form |= {f"{key}-seen": "", f"{key}-text": text, f"{key}-unit": unit, f"{key}-uncertainty": ""}
        return form | {"row": keys}


def issue_earlier_reports(day: Day) -> None:
    from conformity.reports import services

    for code in islice(cycle(results.AGREEMENTS), EARLIER_REPORTS):
        services.authorise_and_issue(services.Draft(samples=day.reviewed(1, client_code=code)), by=day.reviewer)


def typing(day: Day, factor: int) -> Iterator[Visit]:
    count = len(PARAMETERS) * factor
    size = f"{count} results"
    for unsaved, saved in (day.registered(2) for _round in range(ROUNDS)):
        address = reverse("samples:grid", args=[unsaved.pk])
        form = day.filled_grid(unsaved.pk, factor) | {"preview": ""}
        yield Visit("cell", "the verdict after leaving a cell", size, "analyst", address, form, "<svg", count)
        address = reverse("samples:grid", args=[saved.pk])
        form = day.filled_grid(saved.pk, factor) | {"save": ""}
        yield Visit("grid", "saving a grid", size, "analyst", address, form, f"Results saved: {count}.")
        yield Visit("grid", "opening a full grid", size, "analyst", address, None, "<svg", count)


def reading(day: Day, factor: int) -> Iterator[Visit]:
    count = len(PARAMETERS) * factor
    (sample,) = day.reviewed(1, replicates=factor)
    for work, user, route in [
        ("a sample's page", "analyst", "samples:detail"),
        ("the auditor's trace of a sample", "auditor", "audits:sample"),
    ]:
        address = reverse(route, args=[sample.pk])
        yield from [Visit("sample", work, f"{count} results", user, address, None, sample.number)] * ROUNDS


def reporting(day: Day, factor: int) -> Iterator[Visit]:
    from conformity.demo.laboratory import PASSWORD

    count = SAMPLES_IN_REPORT * factor
    for samples in (day.reviewed(count) for _round in range(ROUNDS)):
        address = f"{reverse('reports:new')}?order={samples[0].order_id}"
        form = {"samples": [each.pk for each in samples], "language": "en", "digest": ""}
        form |= {"password": PASSWORD, "authorise": ""}
        yield Visit("report", "a report's draft", f"{count} samples", "reviewer", address, None, 'name="digest"')
        yield Visit("report", "issuing a report", f"{count} samples", "reviewer", address, form, " is issued.")


def main(factor: int) -> None:
    open_laboratory()
    from benchmarks.routes import browsing

    day = Day()
    issue_earlier_reports(day)
    planned = [*typing(day, factor), *reading(day, factor), *reporting(day, factor), *browsing()]
    visits.write(settings.DATA_FOLDER, planned)


if __name__ == "__main__":
    main(int(sys.argv[1]))
