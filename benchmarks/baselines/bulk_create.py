"""Makes model instances of twelve columns and stores them with ``bulk_create``: no index, key, check or trail."""

import sys
import time
from itertools import islice

from django.db import connection, models
from django.utils import timezone

from benchmarks.measuring import reply
from benchmarks.results import rows
from labcompliance.startup import start_django

start_django()


class BareResult(models.Model):  # noqa: DJ008
    sample = models.CharField(max_length=60)
    sampled_on = models.DateField()
    point = models.CharField(max_length=200)
    parameter = models.CharField(max_length=100)
    result = models.CharField(max_length=200)
    unit = models.CharField(max_length=60)
    uncertainty = models.CharField(max_length=60)
    lower = models.CharField(max_length=60)
    upper = models.CharField(max_length=60)
    source_row = models.IntegerField()
    entered_at = models.DateTimeField()

    class Meta:
        app_label = "benchmarks"


def main(count: int) -> None:
    given, now = list(islice(rows(), count)), timezone.now()
    with connection.schema_editor() as schema:
        schema.create_model(BareResult)
    began, cpu = time.perf_counter(), time.process_time()
    BareResult.objects.bulk_create([BareResult(None, *row, number, now) for number, row in enumerate(given)])
    reply({"seconds": time.perf_counter() - began, "cpu": time.process_time() - cpu})
    with connection.schema_editor() as schema:
        schema.delete_model(BareResult)


if __name__ == "__main__":
    main(int(sys.argv[1]))
