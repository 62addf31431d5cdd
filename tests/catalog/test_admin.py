from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from conformity.catalog import selectors, services
from conformity.catalog.admin.methods import PerformanceInline
from conformity.catalog.models import Authorisation, DecisionRule, Method, Parameter, Specification, State
from conformity.clients.models import Client
from conformity.trail.models import StoredFile
from tests.catalog.pages import text_of, url

DETAILS = {"code": "OWN", "title": "Own limits", "subject": "waste-water"}


def pk_of(slug):
    return Parameter.objects.get(slug=slug).pk


def preview(desk, content, name="limits.csv", address=None):
    return desk.post(address or url("specification_file"), {"file": SimpleUploadedFile(name, content)})


def go_on(desk, shown, **typed):
    kept = {field.name: field.value() or "" for field in shown.context["form"] if field.name != "file"}
    return desk.post(shown.request["PATH_INFO"], kept | typed)


@pytest.mark.parametrize("role", ["manager", "auditor"])
def test_every_list_and_record_opens(client, request, role, procedure, limits, metals, manager):
    records = [procedure, limits, metals, limits.limits.first(), Authorisation.objects.get(), Parameter.objects.first()]
    records += [services.new_version(each, by=manager) for each in records[:3]]
    records += [DecisionRule.objects.first(), DecisionRule.objects.get(text="rss")]
    client.force_login(request.getfixturevalue(role))
    for record in [*records, Specification.objects.get(is_template=True)]:
        model = record._meta.model_name
        assert client.get(url(f"{model}_changelist"), follow=True).status_code == 200
        for page in ("change", "history"):
            assert client.get(url(f"{model}_{page}", record.pk)).status_code == 200


def test_a_specification_is_made_by_hand_and_confirmed(desk):
    desk.post(url("specification_add"), DETAILS | {"forbidden_rules": ["guarded-rejection", "prove=nonconformity"]})
    own = Specification.objects.get(code="OWN")
    add = f"{url('limit_add')}?specification={own.pk}"
    row = {"parameter": pk_of("lead"), "unit": "mg/l", "binding": "limit"}
    assert "No value lies between" in text_of(desk.post(add, row | {"lower": "2", "upper": "1"}))
    assert "“Upper limit”: “ten” is not a number" in text_of(desk.post(add, row | {"upper": "ten"}))
    assert "Fill in lower limit, upper limit or" in text_of(desk.post(add, row))
    assert desk.post(add, row | {"upper": "0,5", "_addanother": ""}).url == add
    desk.post(add, row | {"parameter": pk_of("zinc"), "upper": "2"})
    lead, zinc = own.limits.all()
    desk.post(url("limit_change", lead.pk), row | {"upper": "<0,20"})
    desk.post(url("limit_remove", zinc.pk))
    assert "Lead < 0.20 mg/l" in text_of(desk.get(url("specification_change", own.pk)))

    confirm = url("specification_put_in_force", own.pk)
    assert "This field is required" in text_of(desk.post(confirm, {"checked_against": "Gazette 3"}))
    desk.post(confirm, {"checked_against": "Gazette 3", "confirmed": "on"})

    built = selectors.engine_specification(selectors.specifications_for().get())
    assert [limit.upper_text for limit in built.limits] == ["<0.20"]
    assert built.forbidden_rules == ("guarded-rejection", "prove=nonconformity")
    assert desk.post(url("specification_change", own.pk), DETAILS).status_code == 403
    assert desk.post(url("limit_change", lead.pk), row | {"upper": "9"}).status_code == 403
    assert "no longer a draft" in text_of(desk.post(add, row | {"upper": "9"}))


def test_a_shipped_draft_saved_in_another_language_stays_translatable(desk, manager):
    manager.language = "pl"
    manager.save()
    shipped = Specification.objects.get(code="eu-drinking-water-2020-2184")
    form = desk.get(url("specification_change", shipped.pk)).context["adminform"].form
    assert form["title"].value().startswith("Woda")
    typed = {field.name: field.value() or "" for field in form}
    assert desk.post(url("specification_change", shipped.pk), typed).status_code == 302
    saved = Specification.objects.get(pk=shipped.pk)
    assert (saved.title, saved.cautions, saved.forbidden_rules) == (
        shipped.title,
        shipped.cautions,
        shipped.forbidden_rules,
    )


def test_a_permit_takes_the_decrees_rule_and_its_own_reference_conditions(desk):
    plant = Client.objects.create(code="PLANT", name="Example Plant")
    typed = {"client": plant.pk, "code": "PERMIT-1", "title": "Boiler 1", "legal_reference": "Permit 12/26"}
    template = Specification.objects.get(is_template=True)
    desk.post(url("specification_permit", template.pk), typed | {"reference_conditions": "dry gas"})
    permit = plant.specifications.get()
    assert (permit.prescribed_rule.text, permit.subject, permit.is_template) == ("uredba-5-2016", "waste-gas", False)
    assert (permit.reference_conditions, permit.limits.count(), permit.cautions) == ("dry gas", 0, "")

    table = b"parameter,upper,unit,reference_oxygen\ndust,20,mg/Nm3,3\n"
    go_on(desk, preview(desk, table, address=url("specification_refill", permit.pk)), save="")
    permit.refresh_from_db()
    assert (permit.prescribed_rule.text, permit.limits.get().reference_oxygen) == ("uredba-5-2016", "3")


def test_a_file_is_previewed_before_anything_is_stored(desk):
    table = "Parametar;Gornja granica;Jedinica;Cena\nOlovo;0,050;mg/l;9\nČudnium;<2;mg/l;9\n".encode("cp1250")
    shown = preview(desk, table)
    if "encoding" in shown.context["form"].fields and not shown.context.get("limits"):
        shown = go_on(desk, shown, encoding="cp1250")
    assert "Lead ≤ 0.050 mg/l" in text_of(shown)
    assert (shown.context["unknown"], shown.context["unused"]) == (["Čudnium"], ("Cena",))
    assert not StoredFile.objects.exists() and not selectors.engine_catalog().find("Čudnium")

    assert "is taken" in text_of(go_on(desk, shown, save="", **DETAILS | {"code": "uredba-5-2016"}))
    go_on(desk, shown, save="", **DETAILS)

    rows = Specification.objects.get(code="OWN", state=State.DRAFT).limits.values_list("parameter__slug", "upper")
    assert list(rows) == [("lead", "0.050"), ("cudnium", "<2")]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"parameter,upper\nlead,ten\n", "Row 2"),
        (b"a,b\n1,2\n", "no header row"),
        (b"", "empty"),
        (b"x" * 1_000_001, "larger than 1 MB"),
    ],
    ids=["cell", "header", "empty", "large"],
)
def test_a_faulty_file_is_refused_with_its_place(desk, content, reason):
    assert reason in text_of(preview(desk, content))


def test_a_workbook_with_two_tables_asks_which(desk):
    from openpyxl import Workbook

    book, content = Workbook(), BytesIO()
    for sheet, upper in ((book.active, 1), (book.create_sheet("Second"), 2)):
        sheet.append(["parameter", "upper"])
        sheet.append(["lead", upper])
    book.save(content)
    asked = preview(desk, content.getvalue(), "limits.xlsx")
    assert 'type="radio" name="sheet"' in asked.content.decode()
    assert "Lead ≤ 2" in text_of(go_on(desk, asked, sheet="Second"))


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_an_export_reads_back_as_the_same_specification(desk, drinking_water, form):
    exported = desk.get(url("specification_export", drinking_water.pk, form)).getvalue()
    go_on(desk, preview(desk, exported, f"limits.{form}"), save="", **DETAILS)
    original, copy = map(selectors.engine_specification, (drinking_water, Specification.objects.get(code="OWN")))
    assert (repr(copy.limits), copy.forbidden_rules) == (repr(original.limits), original.forbidden_rules)


def test_the_compare_page_sets_a_version_beside_the_one_before(desk, limits, manager):
    second = services.new_version(limits, by=manager)
    services.save_specification(second, [{"parameter": "lead", "upper": "5", "unit": "µg/l"}], by=manager)
    shown = text_of(desk.get(url("specification_compare", second.pk)))
    assert "Upper limit 10 5" in shown and "6.5 – 9.5" in shown


def test_a_new_version_in_force_lists_the_agreements_on_the_old_one(desk, agreement, manager):
    second = services.new_version(agreement.lines.get().specification, by=manager)
    typed = {"checked_against": "Gazette 4", "confirmed": "on"}
    shown = desk.post(url("specification_put_in_force", second.pk), typed, follow=True)
    assert "Agreements still on an old version" in text_of(shown)
    assert shown.context["left_behind"] == [agreement]


def test_a_method_and_its_ranges_are_entered_on_one_screen(desk, analyst):
    row = {"parameter": pk_of("lead"), "unit": "µg/l", "k": "2", "uncertainty": "0,5-10: 20%\r\n5-: 12%"}
    typed = {
        "code": "ICP",
        "title": "Metals",
        "subjects": ["food"],
        "parameters-TOTAL_FORMS": 1,
        "parameters-INITIAL_FORMS": 0,
    }
    typed |= {f"parameters-0-{name}": value for name, value in row.items()}
    assert "overlap" in text_of(desk.post(url("method_add"), typed))
    assert not Method.objects.exists()

    desk.post(url("method_add"), typed | {"parameters-0-uncertainty": "0,5-10: 20%\r\n10-: 12%"})
    method = Method.objects.get()
    desk.post(url("method_put_in_force", method.pk))
    desk.post(url("method_authorise", method.pk), {"analysts": [analyst.pk]})

    assert selectors.methods_for("food")["lead"][0].uncertainty == "0.5 – 10: 20%\n10 –: 12%"
    assert selectors.authorised_codes(analyst) == {"ICP"}


def test_a_method_of_a_hundred_parameters_can_be_saved(desk):
    ids = Parameter.objects.values_list("pk", flat=True)[:100]
    typed = {"code": "SCREEN", "title": "Screening", "parameters-TOTAL_FORMS": len(ids), "parameters-INITIAL_FORMS": 0}
    for index, pk in enumerate(ids):
        row = dict.fromkeys([*PerformanceInline.columns, "id", "method"], "") | {"parameter": pk, "k": "2"}
        typed |= {f"parameters-{index}-{name}": value for name, value in row.items()}
    desk.post(url("method_add"), typed)
    assert Method.objects.get().parameters.count() == 100
