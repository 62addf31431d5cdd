from functools import partial
from threading import Event

import pytest

from conformity.accounts.permissions import Role
from conformity.catalog.services import authorise
from conformity.samples.services import submit_results
from tests.faults.outcomes import assert_reported_once
from tests.faults.visitors import Visitor
from tests.fixtures.imports import on_record
from tests.fixtures.people import at_once, make_user
from tests.fixtures.samples import enter, make_sample

pytestmark = pytest.mark.slow
PAIRS = 10
VALUES = {"lead": "9.2", "cadmium": "1.0"}


def analyse(visitor, sample, submitted):
    try:
        assert "Results saved: 2." in visitor.results_form(sample, VALUES)().text
        assert "Results submitted for review: 2." in visitor.submit(sample).text
    finally:
        submitted.set()


def review_and_issue(visitor, waiting, coming, submitted):
    for sample in (waiting, coming):
        assert sample is waiting or submitted.wait(120)
        assert "Results reviewed: 2." in visitor.review(sample).text
        assert " is issued." in visitor.report_form(sample)().text


def test_twenty_people_enter_review_and_issue_at_once_on_two_servers(processes, order, metals, manager, analyst):
    """Each reviewer begins with a sample that is waiting, and goes on to the one that an analyst is typing."""
    samples = [make_sample(order, by=analyst) for _ in range(2 * PAIRS)]
    for sample in samples[:PAIRS]:
        enter(sample, VALUES, by=analyst)
    submit_results(samples[:PAIRS], by=analyst)
    servers, visitors, work = [processes.serve(), processes.serve()], [], []
    for number, (waiting, coming) in enumerate(zip(samples[:PAIRS], samples[PAIRS:], strict=True)):
        typist = make_user(f"analyst-{number}", Role.ANALYST)
        authorise([typist], [metals.code], by=manager)
        signatory = make_user(f"reviewer-{number}", Role.REVIEWER, is_signatory=True)
        typing, signing, submitted = Visitor(typist, *servers), Visitor(signatory, *reversed(servers)), Event()
        visitors += [typing, signing]
        work.append(partial(analyse, typing, coming, submitted))
        work.append(partial(review_and_issue, signing, waiting, coming, submitted))

    at_once(*(visitor.sign_in for visitor in visitors))
    at_once(*work)

    assert {status for visitor in visitors for status in visitor.statuses} == {200}
    assert on_record() == sorted((sample.number, *result) for sample in samples for result in VALUES.items())
    assert_reported_once(samples)
    processes.assert_verified()
