import datetime as dt

import pytest
from django.db import IntegrityError, transaction

from conformity.accounts.permissions import Role
from conformity.catalog import selectors, services
from conformity.catalog.models import Procedure
from conformity.refusal import NotAllowed, Refusal
from conformity.trail import clock
from conformity.trail.selectors import history
from tests.fixtures.catalog import approve
from tests.fixtures.people import at_once, make_user

STEPS = ["prepare", "review", "approve"]
STANDING = ["still a draft", "waiting for a reviewer", "waiting for the quality manager", "already been approved"]


def take(step, procedure, manager, reviewer):
    getattr(services, f"{step}_procedure")(procedure, by=reviewer if step == "review" else manager)


def revised(procedure, manager, **fields):
    draft = services.new_version(procedure, by=manager)
    vars(draft).update({"changes": "Other defaults"} | fields)
    return services.save_procedure(draft, by=manager)


def test_each_step_keeps_its_name_and_time(draft_procedure, manager, reviewer):
    manager.job_title = "head of quality"
    # Half past midnight in the laboratory's zone.
    with clock.stopped_at(dt.datetime(2030, 3, 1, 23, 30, tzinfo=dt.UTC)):
        approve(draft_procedure, manager, reviewer)
    assert draft_procedure.prepared_name == draft_procedure.approved_name == "Test Manager, head of quality"
    assert (draft_procedure.reviewed_name, draft_procedure.reviewed_at.hour) == ("Test Reviewer", 23)
    assert draft_procedure.effective_on == dt.date(2030, 3, 2)
    assert [(entry.action, entry.actor) for entry in history([draft_procedure])][1:] == [
        ("procedure.prepared", "manager"),
        ("procedure.reviewed", "reviewer"),
        ("procedure.approved", "manager"),
    ]


def test_a_step_out_of_turn_is_refused_with_how_things_stand(draft_procedure, manager, reviewer):
    for due, standing in zip([*STEPS, None], STANDING, strict=True):
        for step in set(STEPS) - {due}:
            with pytest.raises(Refusal, match=standing):
                take(step, draft_procedure, manager, reviewer)
        if due:
            take(due, draft_procedure, manager, reviewer)
    with pytest.raises(Refusal, match="already been approved"):
        services.return_procedure(draft_procedure, by=reviewer, reason="Too late")


def test_each_step_needs_its_role(draft_procedure, manager, reviewer, analyst):
    for step in STEPS:
        with pytest.raises(NotAllowed):
            take(step, draft_procedure, reviewer, manager)
    for attempt in (
        lambda: services.save_procedure(draft_procedure, by=reviewer),
        lambda: services.reword(draft_procedure, "en", by=reviewer, sentences={}, terms={}),
        lambda: services.return_procedure(draft_procedure, by=analyst, reason="No"),
    ):
        with pytest.raises(NotAllowed):
            attempt()


def test_the_author_reviews_only_in_a_laboratory_of_one_and_on_the_record(draft_procedure, laboratory):
    author = make_user("author", Role.QUALITY_MANAGER, Role.REVIEWER)
    services.prepare_procedure(draft_procedure, by=author)
    with pytest.raises(Refusal, match="another reviewer must review it"):
        services.review_procedure(draft_procedure, by=author)
    with pytest.raises(IntegrityError), transaction.atomic():
        draft_procedure.advance(reviewed_by=author)
    laboratory.works_alone = True
    laboratory.save()
    services.review_procedure(draft_procedure, by=author)
    assert draft_procedure.reviewed_alone


def test_what_was_signed_stands_still_until_it_is_returned(draft_procedure, manager, reviewer):
    take("prepare", draft_procedure, manager, reviewer)
    take("review", draft_procedure, manager, reviewer)
    for attempt in (
        lambda: services.save_procedure(draft_procedure, by=manager),
        lambda: services.reword(draft_procedure, "en", by=manager, sentences={}, terms={"client": "customer"}),
        draft_procedure.offers.all().delete,
        draft_procedure.defaults.first().save,
    ):
        with pytest.raises(Refusal, match="no longer a draft"):
            attempt()
    with pytest.raises(Refusal, match="Give the reason"):
        services.return_procedure(draft_procedure, by=manager, reason="")
    services.return_procedure(draft_procedure, by=manager, reason="Food needs a guard band")
    assert (draft_procedure.state, draft_procedure.prepared_by, draft_procedure.reviewed_name) == ("draft", None, "")


def test_a_version_applies_from_its_date_of_effect(procedure, manager, reviewer, laboratory):
    today, day = laboratory.today(), dt.timedelta(days=1)
    second = revised(procedure, manager, effective_on=today + 10 * day)
    services.save_procedure(second, by=manager, defaults={"food": services.rule_for("non-binary", by=manager)})
    assert selectors.procedure_in_force(today + 10 * day) == procedure
    approve(second, manager, reviewer)
    assert [selectors.procedure_in_force(today + n * day) for n in (-1, 0, 9, 10)] == [
        None,
        procedure,
        procedure,
        second,
    ]
    assert [selectors.default_rule(each, "food").text for each in (procedure, second)] == ["simple", "non-binary"]


def test_a_version_is_never_backdated(procedure, manager, reviewer, laboratory):
    second = revised(procedure, manager, effective_on=laboratory.today())
    take("prepare", second, manager, reviewer)
    take("review", second, manager, reviewer)
    with clock.stopped_at(clock.now() + dt.timedelta(days=2)), pytest.raises(Refusal, match="before it is approved"):
        take("approve", second, manager, reviewer)


def test_a_later_version_says_what_changed_and_only_one_is_under_way(procedure, manager):
    second = services.new_version(procedure, by=manager)
    with pytest.raises(Refusal, match="Say what changed"):
        services.prepare_procedure(second, by=manager)
    second.changes = "Nothing much"
    services.prepare_procedure(services.save_procedure(second, by=manager), by=manager)
    with pytest.raises(Refusal, match="already being worked on"):
        services.new_version(procedure, by=manager)


def test_a_default_must_be_on_offer(draft_procedure, manager):
    offered = selectors.offered_rules(draft_procedure)
    with pytest.raises(Refusal, match=r"“Waste gas”.*not on offer"):
        services.save_procedure(draft_procedure, by=manager, offered=offered[:-1])
    assert selectors.offered_rules(draft_procedure) == offered


def test_the_first_version_cannot_be_discarded(draft_procedure, manager):
    with pytest.raises(Refusal, match="cannot be discarded"):
        services.discard_draft(draft_procedure, by=manager)


def test_rewording_belongs_to_its_version(procedure, manager):
    second = revised(procedure, manager)
    own = {"sentences": {"met": "Zahtjevi su ispunjeni: {parameters}."}, "terms": {"mern*": "mjern*"}}
    services.reword(second, "sr-latn", by=manager, **own)
    with pytest.raises(Refusal, match=r"must contain \{parameters\}"):
        services.reword(second, "sr-latn", by=manager, sentences={"met": "Sve je u redu."}, terms={})
    assert (selectors.wording_of(procedure), selectors.wording_of(second)) == ({}, {"sr-latn": own})
    services.reword(second, "sr-latn", by=manager, sentences={}, terms={"mern*": "mjerna*"})
    assert selectors.wording_of(second) == {"sr-latn": {"terms": {"mern*": "mjerna*"}}}


def test_statements_cite_the_public_address_or_else_the_laboratorys_own(procedure, settings):
    assert selectors.procedure_address(procedure) == "https://laboratory.example/procedure"
    settings.PUBLIC_URL = "https://lab.example"
    assert selectors.procedure_address(procedure) == "https://lab.example/procedure/1/"


def test_of_two_people_who_take_a_step_at_once_one_is_told(transactional_db, draft_procedure, manager, reviewer):
    for step, standing in zip(STEPS, STANDING[1:], strict=True):
        outcomes = at_once(*[lambda step=step: take(step, Procedure.objects.get(), manager, reviewer)] * 2)
        assert [standing in str(each) for each in outcomes if each] == [True]


def test_approving_and_returning_at_once_leaves_one_outcome(transactional_db, draft_procedure, manager, reviewer):
    for step in STEPS[:2]:
        take(step, draft_procedure, manager, reviewer)
    approving, returning = at_once(
        lambda: services.approve_procedure(Procedure.objects.get(), by=manager),
        lambda: services.return_procedure(Procedure.objects.get(), by=reviewer, reason="Wait"),
    )
    assert isinstance(approving or returning, Refusal) and not (approving and returning)
    assert Procedure.objects.get().state == ("draft" if approving else "approved")
