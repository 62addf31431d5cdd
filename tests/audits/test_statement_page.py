import datetime as dt

import pytest
from django.urls import reverse

from conformity.contracts.services import apply_agreement, register_order
from conformity.reports import services as reports
from conformity.samples import services
from conformity.samples.models import Result
from conformity.trail import clock
from conformity.trail.files import store_file
from tests.fixtures.contracts import change_rule
from tests.fixtures.engines import later_engine
from tests.fixtures.imports import csv_file, import_results
from tests.fixtures.integrity import behind_the_back
from tests.fixtures.samples import enter, have_reviewed, make_sample


@pytest.fixture
def visit(client, auditor):
    client.force_login(auditor)
    return lambda name, record, **query: client.get(reverse(f"audits:{name}", args=[record.pk]), query)


def answers(response):
    return [response.context[name].word for name in ("agreed", "applied", "changed")]


def correct_lead(sample, text, by):
    lead = Result.objects.current().get(sample=sample, parameter__slug="lead")
    return services.correct_result(lead, by=by, reason="Misread <printout>", text=text)


def test_a_sound_report_is_traced_to_the_acceptance_with_its_arithmetic(visit, report):
    response = visit("report", report)
    assert answers(response) == ["Yes", "Yes", "No"]
    # U is 15 % of the result, so the acceptance limit is 10 / 1.15.
    for text in ("8.6956", "Ana Example", "WATER, version 1", "reviewed: Test Reviewer", report.pdf.sha256):
        assert text in response.text
    steps = [entry.action for entry in response.context["timeline"]]
    road = ["agreement.accepted", "agreement.in-force", "result.entered", "result.reviewed", "report.issued"]
    assert [each for each in steps if each in road] == road


def test_a_report_keeps_its_statement_when_the_sample_changes(visit, report, reviewed_sample, analyst, reviewer):
    issued = visit("report", report).context["statement"]
    correct_lead(reviewed_sample, "14", analyst)
    then, now = visit("report", report), visit("sample", reviewed_sample)
    assert then.context["statement"] == issued != now.context["statement"]
    assert [each.context["loaded"].verdict.verdict for each in (then, now)] == ["conditional-pass", "fail"]
    assert answers(then) == ["Yes", "Yes", "Yes, on record"]
    assert [[each[0].verdict for each in page.context["other_evaluations"]] for page in (then, now)] == [
        ["fail"],
        ["conditional-pass"],
    ]
    assert "Misread &lt;printout&gt;" in now.text

    have_reviewed([reviewed_sample], analyst=analyst, reviewer=reviewer)
    amendment = reports.authorise_and_issue(reports.Draft.amending(report, "Lead was misread"), by=reviewer)
    assert f"Replaced by {amendment}: Lead was misread" in visit("report", report).context["changed"].grounds
    assert answers(visit("report", amendment)) == ["Yes", "Yes", "No"]


def test_a_rule_changed_later_does_not_taint_the_earlier_report(visit, report, reviewed_sample, agreement, manager):
    order = reviewed_sample.order
    apply_agreement(order, change_rule(agreement, "simple", by=manager, tested_orders=[order]), by=manager, reason="X")
    assert answers(visit("sample", reviewed_sample)) == ["No", "Yes", "Yes, on record"]
    assert answers(visit("report", report)) == ["Yes", "Yes", "Yes, on record"]


def test_a_measurement_older_than_the_agreement_was_not_agreed(visit, sample, analyst):
    yesterday = clock.now() - dt.timedelta(days=1)
    early = make_sample(sample.order, by=analyst, sampled_at=yesterday, received_at=yesterday)
    enter(early, {"lead": "1"}, by=analyst, measured_at=yesterday)
    assert answers(visit("sample", early))[0] == "No"


def test_a_sample_without_a_statement_claims_nothing(visit, sample, customer, analyst):
    plain = make_sample(register_order(customer, by=analyst, statement_requested=False), by=analyst)
    enter(plain, {"lead": "1"}, by=analyst)
    for each in (sample, plain):
        assert answers(visit("sample", each)) == ["No statement", "No statement", "No"]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE samples_result SET value = '2.2'",
        "UPDATE samples_evaluation SET outputs = 'nonsense'",
        "UPDATE catalog_limit SET upper = '99'",
        "UPDATE contracts_acceptance SET name = 'Somebody Else'",
        "UPDATE reports_report SET content = '{}'",
        "UPDATE trail_entry SET reason = 'rewritten' WHERE action = 'result.entered'",
        "DELETE FROM samples_signoff WHERE step = 'reviewed'",
    ],
)
def test_a_change_behind_the_applications_back_is_named(visit, report, statement):
    behind_the_back(statement)
    response = visit("report", report)
    assert response.status_code == 200
    assert "Yes, outside the application" in response.text
    assert 'ok" id="changed"' not in response.text


@pytest.mark.parametrize(
    ("listed", "answer"), [(True, "Yes, but today's version disagrees"), (False, "Cannot be shown")]
)
def test_a_later_engine_that_disagrees_is_told_apart(visit, report, monkeypatch, listed, answer):
    later_engine(monkeypatch, {"lead": 2}, listed=listed)
    assert answers(visit("report", report)) == ["Yes", answer, "No"]


def test_an_imported_result_leads_to_its_row_in_the_file(visit, agreement, metals, analyst):
    file = csv_file(*(f"S-{number},lead,{number}.5,µg/l" for number in range(1, 9)))
    import_results(file, agreement, analyst)
    result = Result.objects.get(sample__number="S-7")
    assert reverse("audits:source-row", args=[result.pk]) in visit("sample", result.sample).text
    assert (8, ["S-7", "lead", "7.5", "µg/l"]) in visit("source-row", result).context["rows"]
    assert visit("source-file", result).getvalue() == file[1]


def test_a_source_file_that_no_import_brought_shows_its_row_too(visit, sample, analyst):
    source = store_file(*csv_file("W-1,lead,7.5,µg/l"))
    [result] = enter(sample, {"lead": "7.5"}, by=analyst, source=source, source_row=2)
    assert (2, ["W-1", "lead", "7.5", "µg/l"]) in visit("source-row", result).context["rows"]


def test_the_box_opens_a_number_and_never_guesses(client, visit, report, reviewed_sample, analyst):
    def look_up(number):
        return client.get(reverse("audits:desk"), {"number": number})

    assert look_up(f" {report.number.lower()} ").url == reverse("audits:report", args=[report.pk])
    assert look_up(reviewed_sample.number).url == reverse("audits:sample", args=[reviewed_sample.pk])
    assert "No report or sample has this number" in look_up("nothing").text
    twin = make_sample(reviewed_sample.order, by=analyst, number=report.number)
    both = look_up(report.number).context
    assert (both["reports"], both["samples"]) == ([report], [twin])
