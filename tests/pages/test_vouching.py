"""Nobody signs, sends or puts in force what a colleague changed after they opened its page."""

import re

import pytest
from django.urls import reverse

from conformity.catalog import services
from conformity.catalog.models import Procedure
from conformity.contracts.models import Agreement
from conformity.contracts.services import edit_draft, recall_agreement, send_agreement
from tests.fixtures.catalog import make_method, make_specification
from tests.fixtures.contracts import make_line

LEAD = {"parameter": "lead", "unit": "µg/l"}


@pytest.fixture
def drafts(request, library, manager):
    """By kind: a draft, a change to one of its parts, and the step that vouches for it."""

    def specification():
        draft = make_specification(manager, [LEAD | {"upper": "10"}], code="PERMIT", in_force=False)
        return draft, lambda: services.save_specification(draft, limits=[LEAD | {"upper": "100"}], by=manager)

    def method():
        draft = services.new_version(make_method(manager, [LEAD | {"uncertainty": "15%"}]), by=manager)
        return draft, lambda: services.save_method(draft, [LEAD | {"uncertainty": "1%"}], by=manager)

    def procedure():
        draft = Procedure.objects.get()
        return draft, lambda: services.reword(draft, "sr-latn", sentences={}, terms={"uslovno": "uvjetno"}, by=manager)

    def agreement():
        draft, limits = map(request.getfixturevalue, ("draft_agreement", "drinking_water"))
        return draft, lambda: edit_draft(draft, [make_line(limits, by=manager, rule="simple")], by=manager)

    return {each.__name__: each for each in (specification, method, procedure, agreement)}


def seen_on(page):
    return {"_content_seen": re.search(r'name="_content_seen" value="(\w+)"', page.text)[1]}


@pytest.mark.parametrize(
    ("kind", "step"),
    [("specification", "put_in_force"), ("method", "put_in_force"), ("procedure", "prepare"), ("agreement", "send")],
)
def test_a_draft_that_changed_unseen_must_be_read_again(client, manager, drafts, kind, step):
    draft, change = drafts[kind]()
    page, button = (
        reverse(f"admin:{draft._meta.app_label}_{kind}_{name}", args=[draft.pk]) for name in ("change", step)
    )
    answers = {"checked_against": "The gazette", "confirmed": "on"}
    client.force_login(manager)
    seen = seen_on(client.get(page))
    change()
    if kind != "agreement":
        assert seen_on(client.get(button, seen)) == seen
    refused = client.post(button, answers | seen, follow=True)
    draft.refresh_from_db()
    assert (draft.state, "Someone changed this record" in refused.text) == ("draft", True)
    client.post(button, answers | seen_on(refused))
    draft.refresh_from_db()
    assert draft.state != "draft"


@pytest.mark.parametrize("kind", ["specification", "method", "procedure"])
def test_a_drafts_own_form_notices_a_change_to_its_parts(client, manager, drafts, kind):
    draft, change = drafts[kind]()
    page = reverse(f"admin:catalog_{kind}_change", args=[draft.pk])
    client.force_login(manager)
    form = re.search(rf'id="{kind}_form".*?</form>', client.get(page).text, re.DOTALL)[0]
    change()
    seen = re.search(r'name="_content_seen" value="(\w+)"', form)[1]
    assert "Someone changed this record" in client.post(page, {"_content_seen": seen}).text


def test_the_editor_does_not_quietly_undo_a_colleagues_change(client, manager, drafts, drinking_water):
    draft, change = drafts["agreement"]()
    page = reverse("admin:contracts_agreement_edit", args=[draft.pk])
    typed = {"is_standing": "1", "valid_from": "2020-01-01", "line": "line0", "line0-specification": drinking_water.pk}
    typed["terms"] = "Mine"
    client.force_login(manager)
    seen = seen_on(client.get(page))
    change()
    refused = client.post(page, typed | seen)
    assert ("Someone changed this record" in refused.text, Agreement.objects.get().terms) == (True, "")
    client.post(page, typed | seen_on(refused))
    assert Agreement.objects.get().terms == "Mine"


def test_a_signed_paper_is_not_recorded_against_a_text_that_was_sent_since(client, manager, drafts, laboratory):
    agreement, change = drafts["agreement"]()
    send_agreement(agreement, by=manager)
    client.force_login(manager)
    seen = seen_on(client.get(agreement.get_absolute_url()))
    recall_agreement(agreement, by=manager)
    change()
    send_agreement(agreement, by=manager)
    answer = {"accepted": "1", "name": "Ana Example", "answered_on": laboratory.today(), "comment": "Binder 4"}
    refused = client.post(reverse("admin:contracts_agreement_answer", args=[agreement.pk]), answer | seen, follow=True)
    assert ("Someone changed this record" in refused.text, Agreement.objects.get().state) == (True, "sent")
