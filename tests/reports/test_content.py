"""What the PDF says, read back from its text."""

import datetime as dt
from io import BytesIO

import pytest
import segno
from pypdf import PdfReader

from conformity.accounts.services import save_laboratory
from conformity.catalog import services as catalog
from conformity.catalog.models import Parameter, Specification
from conformity.clients.services import save_client
from conformity.contracts.services import register_order
from conformity.refusal import Refusal
from conformity.reports import services
from conformity.reports.views import documents
from conformity.trail import clock
from conformity.trail.files import read_file
from tests.fixtures.catalog import approve, make_method
from tests.fixtures.contracts import make_agreement, make_client
from tests.fixtures.reports import make_report, pages_of, text_of
from tests.fixtures.samples import enter, have_reviewed, make_sample


def lacking(text, *items):
    return [item for item in items if item not in text]


def from_preview(draft, signatory):
    return services.authorise_and_issue(draft, by=signatory, digest=services.preview(draft).digest)


@pytest.fixture
def plain_order(customer, analyst):
    return register_order(customer, by=analyst, statement_requested=False)


def test_a_report_holds_every_required_item(reviewed, reviewer, laboratory, administrator):
    logo = BytesIO()
    segno.make("logo").save(logo, kind="png")
    save_laboratory(laboratory, by=administrator, logo=logo.getvalue())
    sampling = {"sampled_on": dt.date(2025, 3, 4), "label": "Bottle 7"}
    sample = reviewed({"lead": "9.2", "cadmium": "1.0"}, entry={"method_deviation": "Diluted twice"}, **sampling)
    report = make_report([sample], by=reviewer, opinion="Replace the pipe.", annex=True)
    today = laboratory.today().isoformat()
    assert not lacking(
        text_of(report),
        *("Test report", report.number, "Example Laboratory", "Accreditation no. 00-000", "Example Waterworks"),
        *("Place of testing 1 Example Street", sample.number, "Tap water", "Bottle 7", "fit for testing"),
        *("Date of sampling 2025-03-04", f"Date of receipt {today}", f"Dates of testing {today}"),
        *(f"Date of issue: {today}", "sample as received", "only to the items tested"),
        *("Lead EX 100:2020 9.2 ± 1.4 2 µg/l ≤ 10", "Cadmium EX 100:2020 1.00 ± 0.15 2 µg/l ≤ 5.0"),
        *("Deviation from the method for Lead: Diluted twice", "Opinions and interpretations Replace the pipe."),
        *("conditionally conforms", "less than the expanded uncertainty: Lead", "normal distribution"),
        *("specific risk", f"agreement WATER, version 1 of {today}", "laboratory.example/procedure"),
        *("Test Reviewer", "authorised its issue", report.checkpoint, "Annex", "End of report"),
    )
    pdf = PdfReader(BytesIO(read_file(report.pdf)))
    assert len(pdf.pages[0].images) == 1
    assert b"pdfaid:part" in pdf.root_object["/Metadata"].get_data()


@pytest.mark.parametrize(
    ("language", "title", "page_of", "end"),
    [
        ("en", "Test report", "Page {} of {}", "End of report"),
        ("sr-latn", "Izveštaj o ispitivanju", "Strana {} od {}", "Kraj izveštaja"),
        ("sr-cyrl", "Извештај о испитивању", "Страна {} од {}", "Крај извештаја"),
        ("pl", "Sprawozdanie z badań", "Strona {} z {}", "Koniec sprawozdania"),
    ],
)
def test_every_page_of_150_results_is_numbered(language, title, page_of, end, reviewed, manager, analyst, reviewer):
    slugs = Parameter.objects.filter(kind="quantity").order_by("slug").values_list("slug", flat=True)[:150]
    rows = [{"parameter": slug, "unit": "µg/l", "uncertainty": "20%"} for slug in slugs]
    make_method(manager, rows, code="SCREEN", standard="EX EN ISO 00000-2:2020", analysts=[analyst])
    sample = reviewed({slug: f"0.0{11 + at}" for at, slug in enumerate(slugs)}, entry={"method": "SCREEN"})
    report = from_preview(services.Draft([sample], language=language), reviewer)
    pages = pages_of(report)
    assert len(pages) > 3 and end in pages[-1]
    assert text_of(report).count("00000-2") >= 150
    for number, page in enumerate(pages, 1):
        assert not lacking(page, f"{title} {report.number}", page_of.format(number, len(pages)))


def test_users_text_prints_as_typed(reviewed, plain_order, customer, manager, reviewer):
    customer.address, customer.language = "Łódź\nШабац", "pl"
    save_client(customer, by=manager)
    markup = ["Pb <LOQ & Cd >LOD", '#panic("x") *a* _b_ $c$ @d \\ `e` // f', "<b>NO₃⁻</b> -- 'g' %(page)s"]
    entry = {"unit": "µg/L", "comment": markup[0]}
    sample = reviewed({"lead": "<0,01", "nickel": "<0.00003"}, order=plain_order, entry=entry, description=markup[2])
    text = text_of(make_report([sample], by=reviewer, opinion=markup[1]))
    assert not lacking(text, "<0,01 µg/L", "<0,00003", "Łódź, Шабац", *markup[:2])
    assert markup[2].replace(" ", "") in text.replace(" ", "")


@pytest.mark.parametrize(
    ("value", "uncertainty", "printed"),
    [("0.130", "0.0264", "0.130 ± 0.026"), ("9.64", "0.996", "9.6 ± 1.0"), ("10.04", "1.5", "10.04 ± 1.5")],
)
def test_rounding_follows_the_uncertainty_and_never_crosses_the_limit(value, uncertainty, printed, reviewed, reviewer):
    sample = reviewed({"lead": value}, entry={"uncertainty": uncertainty})
    assert printed in text_of(make_report([sample], by=reviewer))
    assert sample.results.get().uncertainty == uncertainty


def test_a_result_with_no_verdict_keeps_its_methods_uncertainty(reviewed, manager, analyst, reviewer):
    rows = [{"parameter": slug, "unit": "mg/kg", "uncertainty": "10%"} for slug in ("calcium", "iron")]
    make_method(manager, rows, analysts=[analyst])
    text = text_of(from_preview(services.Draft([reviewed({"calcium": "84.26", "iron": "3"})]), reviewer))
    assert not lacking(text, "84.3 ± 8.4 2 mg/kg — ○ no limit", "3.00 ± 0.30 2 mg/kg ≤ 200 µg/l")


def test_results_from_elsewhere_are_marked(order, metals, analyst, reviewer):
    sample = make_sample(order, by=analyst, requested=["lead"])
    enter(sample, {"lead": "1"}, by=analyst)
    enter(sample, {"iron": "20 ± 2"}, by=analyst, unit="µg/l", origin="other-laboratory", provider="Other Lab, M-1")
    enter(sample, {"ph": "7.1 ± 0.1"}, by=analyst, unit="pH", origin="client")
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    assert not lacking(
        text_of(make_report([sample], by=reviewer)),
        *("Lead EX", "Iron *†", "Other Lab, M-1", "pH *‡", "* outside the laboratory's accreditation"),
        *("† tested by another laboratory", "‡ supplied by the client"),
    )


def test_a_character_with_no_font_is_a_warning_before_issue(reviewed, reviewer):
    draft = services.Draft([reviewed(description="Well 水")])
    preview = services.preview(draft)
    assert preview.warnings == ["No font has the character 水 in “Well 水”. It will be printed as [U+6C34]."]
    with pytest.raises(Refusal, match="No font"):
        services.authorise_and_issue(draft, by=reviewer)
    assert "Well [U+6C34]" in text_of(services.authorise_and_issue(draft, by=reviewer, digest=preview.digest))


def test_a_report_on_emissions_shows_every_measurement(procedure, customer, manager, analyst, reviewer):
    template = Specification.objects.get(code="uredba-5-2016")
    permit = catalog.copy_specification(template, by=manager, code="PERMIT", title="Permit", client=customer)
    permit.reference_conditions = "273.15 K, dry gas"
    limit = {"parameter": "dust", "upper": "150", "unit": "mg/Nm3", "reference_oxygen": "3"}
    catalog.save_specification(permit, [limit], by=manager)
    catalog.put_specification_in_force(permit, by=manager)
    make_agreement(customer, permit, by=manager)
    make_method(manager, [{"parameter": "dust", "unit": "mg/Nm3", "uncertainty": "10%"}], analysts=[analyst])
    order = register_order(customer, by=analyst, statement_requested=True)
    timed, untimed = (make_sample(order, by=analyst, subject=permit.subject, requested=["dust"]) for _ in "12")
    now = clock.now()
    for text in ("70", "80", "75"):
        enter(timed, {"dust": text}, by=analyst, oxygen="12", measured_at=now)
    enter(untimed, {"dust": "70"}, by=analyst, oxygen="12")
    have_reviewed([timed, untimed], analyst=analyst, reviewer=reviewer)
    report = make_report([timed], by=reviewer)
    # (21 − 3) / (21 − 12) = 2, so the highest is 160 ± 16.
    measured = ("70.0 ± 7.0 mg/Nm3 12 % 140 ± 14", "80.0 ± 8.0 mg/Nm3 12 % 160 ± 16 mg/Nm3, 3 % O₂ highest")
    assert not lacking(text_of(report), *measured, "273.15 K, dry gas", "Em − μ GVE", "160 16 144 ≤ 150")
    assert all(row["time"] in text_of(report) and row["time"] for row in report.data["samples"][0]["measurements"])
    with pytest.raises(Refusal, match="time of each measurement"):
        make_report([untimed], by=reviewer)
    enter(untimed, {"dust": "90"}, by=analyst)
    (row,) = services.preview(services.Draft([untimed])).content["samples"][0]["results"]
    assert (row["value"], row["details"]) == ("—", "")


def test_the_laboratorys_terms_reach_headings_but_not_names(
    draft_procedure, drinking_water, metals, manager, analyst, reviewer
):
    catalog.reword(draft_procedure, "sr-latn", by=manager, sentences={}, terms={"mern*": "mjern*", "izveš*": "izvješ*"})
    approve(draft_procedure, manager, reviewer)
    client = make_client(manager, name="Merna stanica", address="Primer 1", language="sr-latn")
    make_agreement(client, drinking_water, by=manager)
    sample = make_sample(register_order(client, by=analyst, statement_requested=True), by=analyst, requested=["lead"])
    enter(sample, {"lead": "1"}, by=analyst)
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    text = text_of(make_report([sample], by=reviewer))
    assert not lacking(text, "Izvještaj o ispitivanju", "mjerna nesigurnost", "Merna stanica")
    assert "merna nesigurnost" not in text


def test_the_procedure_and_the_agreement_are_typeset(procedure, draft_agreement):
    assert not lacking(text_of(documents.procedure_pdf(procedure)), "DR-01 v1", "Test Reviewer", "Table of changes")
    assert not lacking(text_of(documents.agreement_pdf(draft_agreement)), "DRAFT", "For the client", "≤ 10 µg/l")
