"""Follows the demo's links to one page of each kind, as someone who holds every role."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlsplit

import pytest
from django.db import connection
from django.urls import resolve

from conformity.accounts.permissions import Role
from conformity.demo import build
from tests.fixtures.browser import inspect, sign_in
from tests.fixtures.people import make_user

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.sqlite_only]

LINKS = """() => [...document.querySelectorAll('a[href]')]
    .filter(link => link.origin === location.origin).map(link => link.pathname + link.search)"""


def kind_of(address):
    match = resolve(urlsplit(address).path)
    return "-".join([match.view_name.replace(":", "-"), *filter(None, [match.kwargs.get("action")])])


def build_apart():
    """Signing a PDF starts an event loop, and Playwright already has one in the test's own thread."""
    with closing(connection):
        build()


def test_every_page_opens_is_accessible_and_fits_a_tablet(page, live_server, settings):
    settings.PUBLIC_URL = live_server.url
    with ThreadPoolExecutor() as thread:
        thread.submit(build_apart).result()
    make_user("walker", *Role)
    sign_in(page, "walker")
    waiting, faults = {kind_of(address): address for address in ("/", "/search/?q=demo", "/procedure/")}, []
    seen = set(waiting)
    while waiting:
        kind, address = waiting.popitem()
        answer = page.request.get(address)
        assert answer.ok, f"{answer.status} {address}"
        if not answer.headers["content-type"].startswith("text/html"):
            continue
        page.goto(address)
        try:
            inspect(page, kind)
        except AssertionError as fault:
            faults.append(f"{address}: {fault}")
        found = {kind_of(link): link for link in reversed(page.evaluate(LINKS))}
        waiting |= {kind: link for kind, link in found.items() if kind not in seen}
        seen |= found.keys()
    assert not faults, "\n".join(faults)
    assert len(seen) > 100
