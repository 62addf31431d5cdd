"""Makes the requests that it reads from its input, through all the middleware, and prints the cost of each.

It runs on any version, so it knows nothing of the product but its settings. Its argument, if any, is a profile's path.
"""

import cProfile
import json
import os
import re
import sys
import time
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING
from urllib.parse import urlencode

import django
from django.contrib.auth import get_user_model
from django.db import connection
from django.test import Client

from benchmarks.versions import Cost
from benchmarks.visits import Visit

if TYPE_CHECKING:
    from django.http import HttpResponse


@cache
def browser_of(username: str) -> Client:
    browser = Client(headers={"host": "localhost"})
    browser.force_login(get_user_model().objects.get(username=username))
    return browser


def prepared(visit: Visit) -> "Callable[[], HttpResponse]":
    """All that comes before the request that is timed."""
    browser = browser_of(visit.user)
    if visit.form is None:
        return lambda: browser.get(visit.address, follow=True)
    form = dict(visit.form)
    if "digest" in form:
        # A signature holds only for the draft that this version showed.
        form["digest"] = re.findall(r'name="digest" value="(\w+)"', browser.get(visit.address).text)
    body = urlencode(form, doseq=True)
    return lambda: browser.post(visit.address, body, content_type="application/x-www-form-urlencoded", follow=True)


def measure(visit: Visit, profile: cProfile.Profile | None) -> Cost:
    request, queries = prepared(visit), []

    def counted(execute: Callable[..., object], sql: str, *arguments: object) -> object:
        queries.append(sql)
        return execute(sql, *arguments)

    with connection.execute_wrapper(counted):
        processor, clock = time.process_time(), time.perf_counter()
        response = profile.runcall(request) if profile else request()
        cost = Cost(time.process_time() - processor, time.perf_counter() - clock, queries=len(queries))
    # A refusal is quick, and must not pass for the work.
    if response.status_code != 200 or response.text.count(visit.shows) < visit.times:
        sys.exit(f"{visit.address} answered {response.status_code}; it should show {visit.shows!r} {visit.times}×.")
    return cost


def main(profile_path: str = "") -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labcompliance.settings"
    django.setup()
    profile, seen = cProfile.Profile(), set()
    for line in sys.stdin:
        visit = Visit(*json.loads(line))
        # The first visit to a page loads its code and templates.
        cost = measure(visit, profile if profile_path and visit.work in seen else None)
        seen.add(visit.work)
        print(json.dumps(cost), flush=True)
    if profile_path:
        profile.dump_stats(profile_path)


if __name__ == "__main__":
    main(*sys.argv[1:])
