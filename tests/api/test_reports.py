import hashlib

from conformity.reports.services import withdraw
from tests.fixtures.reports import make_report


def test_a_report_comes_as_json_and_as_the_pdf_that_was_issued(api, report, reviewed_sample):
    (listed,) = api.listed("reports/", sample=reviewed_sample.number, standing="current")
    (sample,) = listed["samples"]
    assert (listed["number"], sample["verdict"]) == (report.number, "conditional-pass")
    assert sorted(sample["results"]) == [each["id"] for each in api.listed("results/")]
    assert api.get(f"reports/{report.pk}/").json()["content"]["issue"]["number"] == report.number
    response = api.get(f"reports/{report.pk}/pdf/", headers={"Accept": "application/pdf"})
    content = response.getvalue()
    assert (response["Content-Type"], content[:5]) == ("application/pdf", b"%PDF-")
    assert hashlib.sha256(content).hexdigest() == listed["sha256"]


def test_a_report_shows_what_became_of_it(api, report, reviewed_sample, reviewer, django_assert_num_queries):
    amendment = make_report(
        [reviewed_sample], by=reviewer, amends=report, reason="An omission", opinion="Flush the tap."
    )
    withdraw(amendment, by=reviewer, reason="The wrong tap")
    assert api.listed("reports/", standing="current") == []
    # Five admit the caller; then come the reports, and their samples.
    with django_assert_num_queries(7):
        listed = api.listed("reports/")
    assert [(each["standing"], each["amends"], each["amended_by"]) for each in listed] == [
        ("amended", None, amendment.number),
        ("withdrawn", report.number, None),
    ]
