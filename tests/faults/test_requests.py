"""The disk or the database fails while a real server is saving a form."""

import resource
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from django.db import connection, transaction

from conformity.reports.models import Signature
from conformity.samples.models import Result, Start
from tests.faults.outcomes import assert_reported_once
from tests.faults.visitors import Visitor
from tests.fixtures.processes import wait_until

pytestmark = pytest.mark.slow
VALUES = {"lead": "9.2", "cadmium": "1.0"}


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)
        return cursor.rowcount


@contextmanager
def no_room_for_files(server):
    """The system refuses every write of that process to a file, SQLite's among them."""
    usual = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    yield
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, usual)


@contextmanager
def no_room_in_postgresql():
    """Its disk is not the test's to fill, so it is made to give that error at a step's last write."""
    sql("CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'")
    try:
        sql("CREATE TRIGGER no_room BEFORE INSERT ON trail_item EXECUTE FUNCTION no_room()")
        yield
    finally:
        sql("DROP FUNCTION no_room CASCADE")


def assert_saved_only_by_the_second_try(send, processes):
    assert (Result.objects.count(), Start.objects.count()) == (0, 0)
    assert "Results saved: 2." in send().text
    assert sorted(Result.objects.values_list("value", flat=True)) == ["1.0", "9.2"]
    processes.assert_verified()


def test_results_that_find_no_room_are_refused_with_the_cause_and_can_be_sent_again(processes, sample, analyst):
    server = processes.serve()
    visitor = Visitor(analyst, server).sign_in()
    send = visitor.results_form(sample, VALUES)
    with no_room_for_files(server) if connection.vendor == "sqlite" else no_room_in_postgresql():
        page = send()
        assert visitor.open(sample.get_absolute_url()).status == 200
    assert page.status == 503
    assert "disk is full" in page.text
    assert_saved_only_by_the_second_try(send, processes)


def test_a_report_that_finds_no_room_leaves_no_signature_and_gives_its_number_back(
    processes, reviewed_sample, reviewer
):
    server = processes.serve()
    send = Visitor(reviewer, server).sign_in().report_form(reviewed_sample)
    with no_room_for_files(server):
        assert "server&#x27;s disk" in send().text
    assert not Signature.objects.exists()
    assert " is issued." in send().text
    assert_reported_once([reviewed_sample])
    processes.assert_verified()


@pytest.mark.postgresql_only
def test_results_whose_connection_drops_are_refused_with_the_cause_and_can_be_sent_again(processes, sample, analyst):
    send = Visitor(analyst, processes.serve()).sign_in().results_form(sample, VALUES)
    with ThreadPoolExecutor(1) as browser, transaction.atomic():
        # The server has written the results, and waits to write the trail, when its connection is cut.
        sql("LOCK TABLE trail_item IN SHARE MODE")
        answer = browser.submit(send)
        waiting = "FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
        wait_until(lambda: sql(f"SELECT pg_terminate_backend(pid) {waiting}"))
    assert answer.result().status == 503
    assert "The database did not answer." in answer.result().text
    assert_saved_only_by_the_second_try(send, processes)
