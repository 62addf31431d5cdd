import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from conformity.catalog.services import rule_for
from conformity.contracts import services
from conformity.contracts.models import Agreement
from conformity.contracts.selectors import terms_of
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import SCAN, bring_into_force, make_agreement, make_client, make_point

ADD = "admin:contracts_agreement_add"
DUST = [{"parameter": "dust", "upper": "20", "unit": "mg/Nm3"}]


@pytest.fixture
def desk(client, manager):
    client.force_login(manager)
    return client


@pytest.fixture
def typed(customer, limits):
    head = {"client": customer.pk, "is_standing": "1", "valid_from": "2020-01-01"}
    return head | {"line": ["line0"], "line0-specification": limits.pk}


def step(name, agreement):
    return reverse(f"admin:contracts_agreement_{name}", args=[agreement.pk])


def buttons(client, agreement):
    return set(re.findall(r'action="[^"]*/do/(\w+)/"', client.get(agreement.get_absolute_url()).text))


def test_the_page_offers_only_the_steps_now_possible(desk, draft_agreement, settings, laboratory, auditor):
    agreement = draft_agreement
    assert buttons(desk, agreement) == {"send", "withdraw"}
    desk.post(step("send", agreement))
    assert buttons(desk, agreement) == {"answer", "recall", "withdraw"}
    assert "For the client" in desk.get(reverse("contracts:agreement", args=[agreement.pk])).text
    assert "was sent" in desk.get(step("edit", agreement)).text
    settings.PUBLIC_URL, settings.EMAIL_CONFIGURED = "https://laboratory.example", True
    assert buttons(desk, agreement) == {"answer", "recall", "withdraw", "copy_link", "mail_link"}
    answer = {"accepted": "1", "name": "Ana Example", "answered_on": laboratory.today()}
    assert "Attach a scan" in desk.post(step("answer", agreement), answer).text
    desk.post(step("answer", agreement), answer | {"scan": SimpleUploadedFile(*SCAN)})
    assert buttons(desk, agreement) == {"put_in_force", "withdraw"}
    desk.post(step("put_in_force", agreement))
    assert buttons(desk, agreement) == {"revise", "end"}
    desk.force_login(auditor)
    assert buttons(desk, agreement) == set()
    assert desk.post(step("end", agreement), {"reason": "Mine"}).status_code == 403
    assert desk.post(agreement.get_absolute_url(), {"code": "MINE"}).status_code == 403
    assert desk.get(reverse("contracts:scan", args=[agreement.pk])).getvalue() == SCAN[1]
    history = desk.get(step("history", agreement)).text
    assert "Agreement put in force" in history
    assert "Agreement on the decision rule" in history
    assert "+00:00</ins>" not in history


def test_only_what_can_be_agreed_is_on_offer(desk, typed, manager):
    make_specification(manager, DUST, code="THEIRS", client=make_client(manager, "OTHER"))
    page = desk.post(reverse(ADD), typed, headers={"HX-Request": "true"})
    offered = {each.text for each in page.context["lines"][0].fields["rule"].queryset}
    assert "non-binary" in offered
    assert not offered & {"guarded-rejection", "uredba-5-2016", "non-critical"}
    assert "THEIRS" not in page.text
    assert "default for the subject" in page.text
    forbidden = typed | {"line0-rule": rule_for("guarded-rejection", by=manager).pk}
    assert "rules this out" in desk.post(reverse(ADD), forbidden).text
    draft = make_specification(manager, DUST, code="DRAFT", in_force=False)
    page = desk.post(reverse(ADD), typed | {"line0-specification": draft.pk})
    assert reverse("admin:catalog_specification_change", args=[draft.pk]) in page.text
    assert not Agreement.objects.exists()


def test_a_draft_of_several_lines_is_saved_and_reopened_unchanged(desk, typed, customer, limits, manager):
    permit = make_specification(manager, DUST, code="PERMIT", subject="waste-gas", prescribed_rule="uredba-5-2016")
    stack = make_point(customer, manager, "Stack", subject="waste-gas")
    assert len(desk.post(reverse(ADD), typed | {"add": "1"}).context["lines"]) == 2
    typed |= {
        "line": ["line0", "line1"],
        "line0-rule": rule_for("non-binary", by=manager).pk,
        "line0-client_chose": "on",
        "line0-risk": "both",
        "line0-parameters": ["lead"],
        "line0-exception0": "lead",
        "line1-specification": permit.pk,
        "line1-point": stack.pk,
    }
    assert [each.prefix for each in desk.post(reverse(ADD), typed | {"remove": "line0"}).context["lines"]] == ["line1"]
    assert "Choose a parameter and its rule" in desk.post(reverse(ADD), typed).text
    desk.post(reverse(ADD), typed | {"line0-exception0_rule": rule_for("guarded-acceptance", by=manager).pk})
    agreement = Agreement.objects.get()

    def stored():
        return [
            (each.point, each.parameters, str(terms_of(each).rule_of("lead")), each.rule_origin, each.shows_result_risk)
            for each in agreement.lines.all()
        ]

    expected = [
        (None, ["lead"], "guarded-acceptance", "client", True),
        (stack, [], "uredba-5-2016", "specification", False),
    ]
    assert stored() == expected
    shown = desk.get(step("edit", agreement)).context["head"].data
    assert desk.post(step("edit", agreement), dict(shown.lists())).url == agreement.get_absolute_url()
    assert stored() == expected


def test_the_list_is_filtered_by_client_and_specification(desk, agreement, limits, manager):
    make_agreement(make_client(manager, "OTHER"), make_specification(manager, DUST, code="DUST"), by=manager)
    for query in ({"client": agreement.client_id}, {"specification": limits.pk}):
        page = desk.get(reverse("admin:contracts_agreement_changelist"), query)
        assert list(page.context["cl"].result_list) == [agreement]


def test_the_orders_page_leads_through_a_change_of_rule(desk, order, agreement, manager, analyst):
    address = reverse("contracts:order-terms", args=[order.pk])
    desk.post(address, {"reference": "PO 17", "statement_requested": "on"})
    services.freeze_order(order, by=analyst, agreement=agreement)
    assert order.reference == "PO 17"
    assert "only as a deviation" in desk.post(address, {"reference": "PO 18"}).text
    assert f"{step('revise', agreement)}?order={order.number}" in desk.get(address).text
    desk.post(step("revise", agreement), {"reason": "Asked for", "tested_orders": [order.pk]})
    second = bring_into_force(Agreement.objects.get(version=2), by=manager)
    assert address in desk.get(second.get_absolute_url()).text
    desk.post(address, {"agreement": second.pk, "reason": "Asked for"})
    assert "The agreement was changed after testing began." in desk.get(address).text


def test_the_analyst_records_a_late_request_but_cannot_choose_its_agreement(client, agreement, analyst, auditor):
    order = services.register_order(agreement.client, by=analyst, statement_requested=False)
    services.freeze_order(order, by=analyst)
    address = reverse("contracts:order-terms", args=[order.pk])
    client.force_login(auditor)
    assert "Record the request" not in client.get(address).text
    assert client.post(address, {"reason": "The client rang"}).status_code == 403
    client.force_login(analyst)
    client.post(address, {"reason": "The client rang", "agreement": agreement.pk})
    order.refresh_from_db()
    assert (order.statement_requested, order.agreement, order.deviations.get().kind) == (True, None, "late-request")
    assert "Only the quality manager can now change" in client.get(address).text
