"""The same imports by one Celery worker and by two, and how much of the time the trail's lock is held."""

import secrets
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.db import connection

from benchmarks import figures, results
from benchmarks.figures import Figure
from benchmarks.laboratory import AGREEMENTS
from benchmarks.measuring import command, reply
from benchmarks.options import Options
from benchmarks.sites import new_laboratory
from labcompliance.startup import open_laboratory

FILES = 4


def one_against_two(options: Options) -> Iterator[Figure]:
    if "PostgreSQL" not in options.servers:
        return
    size, found = options.size(10_000), []
    paths = [results.write(options.folder / f"W{each}.csv", size, series=f"W{each}") for each in range(FILES)]
    with new_laboratory(options, "PostgreSQL") as empty:
        for count in (1, 2):
            with empty.copy() as site:
                site.variables |= {
                    "CELERY_BROKER_URL": options.broker,
                    "LABCOMPLIANCE_QUEUE": f"benchmark-{secrets.token_hex(8)}",
                }
                found.append(site.run(__name__, count, *paths).reply)
    one, two = found
    times = (figures.duration(each["seconds"]) for each in (two, one))
    work = f"Two workers against one, {FILES} imports of {size:,} results"
    yield Figure(work, *times, f"{two['seconds'] / one['seconds']:.2f}")
    yield Figure(
        "Time that the trail's lock is held, with two and with one", f"{two['held']:.0%}", f"{one['held']:.0%}"
    )


def _start_worker() -> subprocess.Popen[str]:
    """Returns once it takes jobs, so that its start-up is not timed."""
    arguments = command("-m", "labcompliance", "worker")
    worker = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert worker.stdout
    if not any(line.rstrip().endswith("ready.") for line in worker.stdout):
        raise SystemExit("The worker did not start.")
    threading.Thread(target=worker.stdout.read, daemon=True).start()
    return worker


def _import(paths: list[Path]) -> dict[str, float]:
    from django.db import transaction

    from conformity.accounts.models import User
    from conformity.imports.selectors import agreement_in_force
    from conformity.imports.services import import_file
    from conformity.jobs.models import Job, State

    analyst = User.objects.get(username="analyst")
    with transaction.atomic():
        uploads: list[Any] = [
            import_file((path.name, path.read_bytes()), agreement_in_force(code), by=analyst)
            for path, code in zip(paths, AGREEMENTS, strict=False)
        ]
    jobs, began, looks = Job.objects.filter(pk__in=[each.job.pk for each in uploads]), time.perf_counter(), []
    while jobs.open().exists():
        looks.append(_lock_is_held())
        time.sleep(0.05)
    if stopped := jobs.exclude(state=State.DONE).first():
        raise SystemExit(f"An import did not finish: {stopped.error}")
    return {"seconds": time.perf_counter() - began, "held": sum(looks) / len(looks)}


def _lock_is_held() -> bool:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_locks JOIN pg_database d ON d.oid = database "
            "WHERE locktype = 'advisory' AND granted AND datname = current_database()"
        )
        return cursor.fetchone() is not None


def main(count: int, paths: list[Path]) -> None:
    from conformity.jobs.broker import app

    with app.connection_for_write() as line:
        line.ensure_connection(max_retries=0)
        workers = [_start_worker() for _ in range(count)]
        try:
            reply(_import(paths))
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
            queue = app.amqp.queues[app.conf.task_default_queue].bind(line)
            queue.declare()
            queue.delete()


if __name__ == "__main__":
    open_laboratory()
    main(int(sys.argv[1]), [Path(each) for each in sys.argv[2:]])
