from django.urls import reverse

from conformity.accounts.models import Laboratory
from conformity.accounts.permissions import Role
from conformity.catalog.services import authorise, prepare_procedure, put_specification_in_force
from conformity.clients.models import Client
from conformity.contracts.services import register_order
from tests.fixtures.catalog import ACCREDITED_FROM, approve, make_method, make_specification
from tests.fixtures.contracts import make_agreement, make_client
from tests.fixtures.people import make_user
from tests.fixtures.reports import make_report
from tests.fixtures.samples import enter, have_reviewed, make_sample

LEAD = {"parameter": "lead", "unit": "µg/l"}


def test_the_checklist_leads_one_person_page_by_page_to_a_first_report(client, draft_procedure):
    me = make_user("founder", *Role, is_signatory=True)
    client.force_login(me)
    ticks = []

    def leads_to(name, *records, **query):
        home = client.get("/").context
        assert home["next_line"].url == reverse(name, args=[each.pk for each in records], query=query or None)
        assert client.get(home["next_line"].url).status_code == 200
        ticks.append(home["done"])

    Laboratory.objects.update(procedure_url="")
    leads_to("admin:accounts_laboratory_change", Laboratory.get())
    Laboratory.objects.update(procedure_url="https://laboratory.example/procedure")
    leads_to("admin:accounts_user_add")
    Laboratory.objects.update(works_alone=True)
    leads_to("admin:catalog_procedure_change", draft_procedure)
    approve(draft_procedure, me, me)
    leads_to("admin:catalog_method_add")
    method = make_method(me, [LEAD | {"uncertainty": "15%"}])
    leads_to("admin:catalog_method_change", method)
    authorise([me], [method.code], by=me)
    leads_to("admin:clients_client_add")
    customer = make_client(me, address="", email="")
    leads_to("admin:clients_client_change", customer)
    Client.objects.update(email="office@waterworks.example")
    leads_to("admin:catalog_specification_changelist")
    specification = make_specification(me, [LEAD | {"upper": "10"}], in_force=False)
    leads_to("admin:catalog_specification_change", specification)
    put_specification_in_force(specification, by=me)
    leads_to("admin:contracts_agreement_add", client=customer.pk)
    make_agreement(customer, specification, by=me)
    leads_to("samples:register", client=customer.pk)
    sample = make_sample(register_order(customer, by=me, statement_requested=True), by=me, requested=["lead"])
    leads_to("samples:grid", sample)
    enter(sample, {"lead": "2.0"}, by=me)
    leads_to("samples:detail", sample)
    have_reviewed([sample], analyst=me, reviewer=me)
    leads_to("reports:new", sample=sample.pk)
    make_report([sample], by=me)

    assert ticks == [0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9, 10]
    assert "first report" not in client.get("/").text


def test_a_line_that_is_a_colleagues_names_the_role_and_has_no_link(client, library, analyst):
    client.force_login(analyst)
    home = client.get("/")
    assert home.context["next_line"] is None
    assert 'Add a client <span class="badge">quality manager</span>' in home.text
    assert reverse("admin:clients_client_add") not in home.text


def test_an_author_goes_on_with_other_lines_while_a_colleague_reviews(client, draft_procedure, analyst, reviewer):
    author = make_user("author", Role.QUALITY_MANAGER, Role.REVIEWER)
    prepare_procedure(draft_procedure, by=author)
    for user, title in ((author, "Put a method in force"), (reviewer, "Review the procedure")):
        client.force_login(user)
        assert client.get("/").context["next_line"].title == title


def test_only_a_laboratory_with_an_accredited_method_needs_an_accreditation_number(client, library, manager):
    Laboratory.objects.update(accreditation_number="")
    client.force_login(manager)
    for code, since, is_done in (("PLAIN", None, True), ("ACCREDITED", ACCREDITED_FROM, False)):
        make_method(manager, [LEAD | {"accredited_from": since}], code=code)
        assert client.get("/").context["checklist"][0].is_done is is_done


def test_a_finished_step_points_to_the_next(client, procedure, manager, analyst):
    method = make_method(manager, [LEAD], in_force=False)
    client.force_login(manager)
    assert "Next on the way" not in client.get(reverse("admin:catalog_method_change", args=[method.pk])).text
    done = client.post(
        reverse("admin:catalog_method_put_in_force", args=[method.pk]), {"analysts": [analyst.pk]}, follow=True
    )
    assert f'href="{reverse("admin:clients_client_add")}">Add a client</a>' in done.text
