import datetime as dt

import pytest
from django.db import DatabaseError, transaction

from conformity.catalog import services as catalog
from conformity.clients.services import save_client
from conformity.contracts import services
from conformity.contracts.document import agreement_document
from conformity.contracts.models import Acceptance, Agreement
from conformity.contracts.selectors import terms_of
from conformity.refusal import NotAllowed, Refusal
from conformity.trail import clock
from conformity.trail.files import read_file
from conformity.trail.selectors import head, history
from tests.fixtures.contracts import SCAN, bring_into_force, change_rule, have_accepted, make_agreement, make_line

DAY = dt.timedelta(days=1)
STEPS = {
    "edit": lambda each, by: services.edit_draft(each, [], by=by),
    "attach": lambda each, by: services.attach_risk_analysis(each, {"title": "Risk"}, by=by),
    "send": lambda each, by: services.send_agreement(each, by=by),
    "recall": lambda each, by: services.recall_agreement(each, by=by),
    "link": lambda each, by: services.issue_link(each, by=by),
    "answer": lambda each, by: services.record_answer(each, by=by, name="Ana Example", scan=SCAN),
    "force": lambda each, by: services.put_in_force(each, by=by),
    "withdraw": lambda each, by: services.withdraw_agreement(each, by=by, reason="Not needed"),
    "end": lambda each, by: services.end_agreement(each, by=by, reason="Not needed"),
}


def assert_refuses_all_but(agreement, by, possible, reason):
    before = head()
    for name in STEPS.keys() - possible:
        with pytest.raises(Refusal, match=reason):
            STEPS[name](agreement, by)
    assert head() == before


def test_each_state_on_the_way_to_force_refuses_every_other_step(draft_agreement, manager, public):
    agreement = draft_agreement
    assert_refuses_all_but(agreement, manager, {"edit", "attach", "send", "withdraw"}, "still a draft")
    STEPS["send"](agreement, manager)
    assert_refuses_all_but(agreement, manager, {"recall", "link", "answer", "withdraw"}, "has not accepted it yet")
    STEPS["answer"](agreement, manager)
    assert_refuses_all_but(agreement, manager, {"force", "withdraw"}, "already accepted")
    STEPS["force"](agreement, manager)
    assert_refuses_all_but(agreement, manager, {"end"}, "already in force")
    assert [entry.action for entry in history([agreement])] == [
        "agreement.drafted",
        "agreement.sent",
        "agreement.accepted",
        "agreement.in-force",
    ]
    assert agreement.created_at < agreement.sent_at < agreement.answered_at < agreement.in_force_at


def test_a_version_that_is_over_refuses_every_step(agreement, manager, public):
    second = change_rule(agreement, "simple", by=manager)
    assert_refuses_all_but(agreement, manager, set(), "superseded")
    assert agreement.closed_at == second.in_force_at
    STEPS["end"](second, manager)
    assert_refuses_all_but(second, manager, set(), "is closed")
    third = services.new_version(second, by=manager, reason="Another try")
    STEPS["send"](third, manager)
    services.record_answer(third, by=manager, name="Ana Example", accepted=False)
    assert_refuses_all_but(third, manager, set(), "has declined")
    fourth = services.new_version(third, by=manager, reason="A last try")
    STEPS["withdraw"](fourth, manager)
    assert_refuses_all_but(fourth, manager, set(), "is closed")
    states = Agreement.objects.order_by("version").values_list("state", flat=True)
    assert list(states) == ["superseded", "ended", "declined", "withdrawn"]


def test_only_the_quality_manager_takes_steps(draft_agreement, limits, analyst, reviewer, auditor, administrator):
    others = [
        lambda each, by: services.new_version(each, by=by, reason="Mine"),
        lambda each, by: make_agreement(each.client, limits, by=by),
    ]
    for user in (analyst, reviewer, auditor, administrator):
        for step in (*STEPS.values(), *others):
            with pytest.raises(NotAllowed, match="quality manager"):
                step(draft_agreement, user)


def test_an_agreement_expires_after_its_last_day_in_the_laboratorys_zone(customer, limits, manager, public):
    last_day = dt.date(2099, 12, 31)
    agreement = make_agreement(customer, limits, by=manager, valid_to=last_day)
    waiting = have_accepted(make_agreement(customer, limits, by=manager, valid_to=last_day, in_force=False), by=manager)
    with clock.stopped_at(dt.datetime(2099, 12, 31, 22, 59, tzinfo=dt.UTC)):
        services.expire_agreements()
    assert Agreement.objects.get(pk=agreement.pk).state == "in-force"
    with clock.stopped_at(dt.datetime(2099, 12, 31, 23, 0, tzinfo=dt.UTC)):
        services.expire_agreements()
        with pytest.raises(Refusal, match=r"period .* is over"):
            services.put_in_force(waiting, by=manager)
    assert_refuses_all_but(agreement, manager, set(), "is closed")
    assert agreement.state == "expired"


def test_a_paper_answer_needs_a_name_a_possible_date_and_evidence(draft_agreement, manager, laboratory):
    services.send_agreement(draft_agreement, by=manager)
    today = laboratory.today()
    for fault, reason in [
        ({"name": " "}, "full name"),
        ({"answered_on": today + DAY}, "must be dated between"),
        ({"answered_on": today - DAY}, "must be dated between"),
        ({"scan": None}, "Attach a scan"),
        ({"scan": ("empty.pdf", b"")}, "Attach a scan"),
    ]:
        with pytest.raises(Refusal, match=reason):
            services.record_answer(draft_agreement, by=manager, **{"name": "Ana Example", "scan": SCAN} | fault)
    answer = STEPS["answer"](draft_agreement, manager)
    assert (answer.answered_on, answer.recorded_by, read_file(answer.scan)) == (today, manager, SCAN[1])


def test_what_the_client_saw_outlives_later_changes(agreement, customer, manager):
    customer.name = "Renamed Waterworks"
    save_client(customer, by=manager)
    agreement.refresh_from_db()
    assert agreement_document(agreement) == agreement.acceptance.shown
    assert ["Client", "Example Waterworks"] in agreement.acceptance.shown["facts"]
    with pytest.raises(DatabaseError), transaction.atomic():
        Acceptance.objects.update(name="Somebody Else")


def test_a_text_changed_after_recall_has_another_fingerprint(draft_agreement, limits, manager):
    services.send_agreement(draft_agreement, by=manager)
    first = draft_agreement.document["fingerprint"]
    services.recall_agreement(draft_agreement, by=manager)
    services.edit_draft(draft_agreement, [make_line(limits, by=manager, rule="simple")], by=manager)
    services.send_agreement(draft_agreement, by=manager)
    assert draft_agreement.document["fingerprint"] != first
    assert draft_agreement.document["lines"][0]["rules"][0]["code"] == "simple"


def test_a_new_version_needs_a_reason_and_takes_the_current_limits(customer, limits, manager):
    agreement = make_agreement(customer, limits, by=manager, parameter_rules={"lead": "guarded-acceptance"})
    newer = catalog.new_version(limits, by=manager)
    catalog.put_specification_in_force(newer, by=manager)
    with pytest.raises(Refusal, match="Give the reason"):
        services.new_version(agreement, by=manager, reason=" ")
    line = services.new_version(agreement, by=manager, reason="New limits").lines.get()
    assert (line.specification, str(terms_of(line).rule_of("lead"))) == (newer, "guarded-acceptance")
    assert agreement.lines.get().specification == limits
    with pytest.raises(Refusal, match="already being prepared"):
        services.new_version(agreement, by=manager, reason="Again")


def test_a_withdrawn_specification_stops_a_version_at_every_stage(customer, limits, manager):
    agreement = make_agreement(customer, limits, by=manager, in_force=False, parameter_rules={"lead": "rss"})
    have_accepted(agreement, by=manager)
    catalog.withdraw(limits, by=manager, reason="A limit was mistyped")
    with pytest.raises(Refusal, match="has been withdrawn"):
        services.put_in_force(agreement, by=manager)
    STEPS["withdraw"](agreement, manager)
    draft = services.new_version(agreement, by=manager, reason="Correct limits")
    assert (
        str(terms_of(draft.lines.get()).rule_of("lead"))
        == str(terms_of(agreement.lines.get()).rule_of("lead"))
        == "rss"
    )
    with pytest.raises(Refusal, match="no longer in force"):
        services.send_agreement(draft, by=manager)


def test_a_later_version_cannot_leave_a_gap(agreement, limits, manager, laboratory):
    draft = services.new_version(agreement, by=manager, reason="From next week")
    services.edit_draft(draft, [make_line(limits, by=manager)], by=manager, valid_from=laboratory.today() + 7 * DAY)
    with pytest.raises(Refusal, match="no gap"):
        bring_into_force(draft, by=manager)
