import datetime as dt
import json

import pytest

from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import Role
from conformity.catalog import selectors, services
from conformity.catalog.admin.procedures import DEFAULT_FIELDS
from conformity.catalog.document.procedure import procedure_document
from conformity.catalog.models import Procedure
from conformity.trail.selectors import history
from tests.catalog.pages import text_of, url
from tests.fixtures.catalog import approve, make_method
from tests.fixtures.people import make_user


def test_a_stranger_sees_no_draft(client, draft_procedure):
    assert "has not approved its procedure yet" in text_of(client.get("/procedure/"))
    assert client.get("/procedure/1/").status_code == 404
    assert client.get(url("procedure_preview", draft_procedure.pk)).status_code == 302


def test_the_public_page_is_generated_from_the_rules(client, draft_procedure, manager, reviewer):
    own = services.rule_for("guarded-acceptance:r=0.83,on=mean", by=manager)
    draft_procedure.distribution, draft_procedure.accredited_only = "Head of <b>laboratory</b>\nArchive", True
    services.save_procedure(draft_procedure, by=manager, offered=[*selectors.offered_rules(draft_procedure), own])
    approve(draft_procedure, manager, reviewer)
    response = client.get("/procedure/")
    for expected in (
        "Code DR-01 Version 1",
        "Reviewed by Test Reviewer",
        "w = 0.83·U",
        "TU − w < y ≤ TU",
        "Em − μ ≤ GVE",
        "Groundwater Guarded rejection",
        "only accredited parameters",
        "at least 4 years",
        "Head of <b>laboratory</b>",
        "First issue.",
    ):
        assert expected in text_of(response)
    assert response.content.count(b'class="rule-figure"><svg') == 7
    assert "Root sum of squares" not in text_of(response)


@pytest.mark.parametrize(
    ("language", "words"),
    [("sr-latn", "Tabela izmena"), ("sr-cyrl", "Табела измена"), ("pl", "Tabela zmian"), ("xx", "Table of changes")],
)
def test_each_language_has_its_address(client, procedure, language, words):
    assert words in text_of(client.get("/procedure/1/", {"language": language}))


def test_every_version_keeps_its_address_and_says_how_it_stands(client, procedure, manager, reviewer, laboratory):
    for changes, days in (("Kept for longer", 0), ("Still to come", 30)):
        draft = services.new_version(procedure, by=manager)
        draft.changes, draft.retention_years = changes, 10
        draft.effective_on = laboratory.today() + dt.timedelta(days=days)
        approve(services.save_procedure(draft, by=manager), manager, reviewer)
    first, current, coming = (text_of(client.get(f"/procedure/{path}")) for path in ("1/", "", "3/"))
    assert "superseded. Version 2 is in force" in first and "4 years" in first and "Kept for longer" not in first
    assert "10 years" in current and "Kept for longer" in current and "in force" not in current
    assert "not in force yet" in coming


def test_the_document_is_plain_data_in_the_laboratorys_terms(draft_procedure, manager):
    draft_procedure.distribution = "Guard house"
    services.save_procedure(draft_procedure, by=manager)
    services.reword(draft_procedure, "en", by=manager, sentences={}, terms={"guard": "safety"})
    written = json.dumps(procedure_document(draft_procedure))
    assert ">Safety band</text>" in written and "Guard band" not in written
    assert "Guard house" in written


def test_the_buttons_show_only_the_steps_now_possible(desk, draft_procedure, manager, reviewer):
    def buttons(user):
        desk.force_login(user)
        return [
            str(step.label) for step, _url in desk.get(url("procedure_change", draft_procedure.pk)).context["workflow"]
        ]

    assert (buttons(reviewer), buttons(manager)) == ([], ["Sign as prepared"])
    desk.post(url("procedure_prepare", draft_procedure.pk))
    assert buttons(manager) == ["Take back for changes"]
    assert buttons(reviewer) == ["Sign as reviewed", "Return to its author"]
    desk.post(url("procedure_review", draft_procedure.pk))
    assert buttons(manager) == ["Approve", "Take back for changes"]
    desk.post(url("procedure_approve", draft_procedure.pk))
    assert buttons(manager) == ["Make a new version"]


def test_the_draft_is_edited_on_one_form(desk, draft_procedure, manager):
    simple, other = (services.rule_for(text, by=manager) for text in ("simple", "rss"))
    typed = {"code": "QP-7", "retention_years": 6, "offered": [simple.pk]} | dict.fromkeys(DEFAULT_FIELDS, simple.pk)
    address = url("procedure_change", draft_procedure.pk)
    assert "which is not on offer" in text_of(desk.post(address, typed | {"default_food": other.pk}))
    assert desk.post(address, typed).status_code == 302
    assert selectors.offered_rules(draft_procedure) == [simple]
    assert selectors.default_rule(draft_procedure, "waste-gas") == simple


def test_a_rewording_that_drops_an_item_is_refused_and_stays_on_the_page(desk, draft_procedure):
    address = url("procedure_wording", draft_procedure.pk, "sr-latn")
    refused = text_of(desk.post(address, {"terms": "mern* = mjern*", "agreement": "Dogovoreno {date}."}))
    assert "must contain {agreement}" in refused and "Dogovoreno {date}." in refused
    assert "Check the line" in text_of(desk.post(address, {"terms": "mjerna"}))
    desk.post(address, {"terms": "mern* = mjern*"})
    preview = text_of(desk.get(url("procedure_preview", draft_procedure.pk), {"language": "sr-latn"}))
    assert "mjerna nesigurnost" in preview and " merna nesigurnost" not in preview


def test_one_person_signs_once_and_each_signature_is_recorded(client, draft_procedure):
    me = make_user("founder", Role.QUALITY_MANAGER, Role.REVIEWER)
    client.force_login(me)
    sign = url("procedure_approve_alone", draft_procedure.pk)
    assert sign not in client.get(url("procedure_change", draft_procedure.pk)).text
    assert "another reviewer must review it" in text_of(client.post(sign))
    assert Procedure.objects.get().state == "draft"

    Laboratory.objects.update(works_alone=True)
    assert sign in client.get(url("procedure_change", draft_procedure.pk)).text
    client.post(sign)
    assert selectors.procedure_in_force().reviewed_alone
    signed = [entry.action for entry in history([draft_procedure])][-3:]
    assert signed == ["procedure.prepared", "procedure.reviewed", "procedure.approved"]


def test_the_history_of_a_procedure_and_a_method_is_all_in_polish(client, procedure, manager):
    method = make_method(manager, [{"parameter": "lead"}], in_force=False)
    method.subjects = ["waste-water"]
    services.save_method(method, by=manager)
    manager.language = "pl"
    manager.save()
    client.force_login(manager)
    signed = text_of(client.get(url("procedure_history", procedure.pk)))
    assert str(manager) in signed
    assert not any(word in signed for word in ("Prepared", "Reviewed", "Approved"))
    assert "Ścieki" in text_of(client.get(url("method_history", method.pk)))
