import json
import zipfile

import pytest
from django.urls import reverse

from conformity.audits import reconsidering, tasks
from conformity.audits.evidence.checking import check_pack
from conformity.audits.evidence.scope import Scope
from conformity.audits.evidence.writing import write_pack
from conformity.audits.models import Reconsideration, ReconsiderationSignOff
from conformity.audits.reconsidering import open_reconsiderations
from conformity.audits.verification.services import verify
from conformity.contracts.services import register_order
from conformity.engine import correcting, versions
from conformity.jobs import runs
from conformity.jobs.models import Job
from conformity.jobs.runner import run_due, start_periodic
from conformity.jobs.services import cancel
from conformity.refusal import NotAllowed
from conformity.reports import services as reports
from conformity.samples import services as samples
from conformity.samples.loading import load_sample
from conformity.samples.models import Evaluation, Sample, SampleVerdict
from conformity.trail import steps
from conformity.trail.models import Entry
from tests.fixtures.catalog import make_method, make_specification
from tests.fixtures.contracts import make_agreement
from tests.fixtures.engines import later_engine
from tests.fixtures.integrity import behind_the_back, faults_found
from tests.fixtures.reports import text_of
from tests.fixtures.samples import enter, have_reviewed, make_sample
from tests.triggers import triggers_lifted

LIST = "/audit/reconsider/"
LEVEL = "noise-level-outdoor"


def searches():
    return Job.objects.filter(kind=tasks.find_statements.code)


def start_server():
    """What `serve` and the workers do unasked, without the other periodic jobs."""
    start_periodic()
    Job.objects.exclude(kind=tasks.find_statements.code).delete()
    run_due()


@pytest.fixture
def upgrade(monkeypatch):
    """Lead counts double, so 9.2 ± 1.38 µg/l goes from a conditional pass to a fail against 10."""
    return lambda: later_engine(monkeypatch, {"lead": 2})


@pytest.fixture
def found(report, upgrade, client, manager):
    upgrade()
    start_server()
    client.force_login(manager)
    return Reconsideration.objects.get()


@pytest.fixture
def report_of_0_1_0(customer, procedure, manager, analyst, reviewer):
    """The texts are those that release 0.1.0 stored for a result of the night on a sample of the day."""
    limits = [
        {"parameter": LEVEL, "upper": upper, "unit": "dB", "condition": f"zone 3, {period}"}
        for upper, period in (("55", "day and evening"), ("45", "night"))
    ]
    specification = make_specification(manager, limits, subject="environmental-noise")
    make_method(manager, [{"parameter": LEVEL, "unit": "dB", "uncertainty": "2.4"}], analysts=[analyst])
    make_agreement(customer, specification, by=manager, rule="simple")
    order = register_order(customer, by=analyst, statement_requested=True)
    day = {"subject": "environmental-noise", "conditions": ["zone 3, day and evening"]}
    sample = make_sample(order, by=analyst, requested=[LEVEL], **day)
    (result,) = enter(sample, {LEVEL: "49.3"}, by=analyst, conditions=["zone 3, night"])
    value = {"unit": "dB", "value": {"kind": "number", "number": "49.3"}}
    measured = {"conditions": ["zone 3, night"], "method_uncertainty": [{"uncertainty": {"amount": "2.4"}}]}
    inputs = {
        "basis": {"limit": None, "obstacle": "ambiguous-limit", "parameter": LEVEL, "rule": "simple"},
        "engine": "1",
        "measurements": [{"parameter": LEVEL, "ref": result.ref, **measured, **value}],
    }
    outcome = {"verdict": "not-evaluated", "reason": "ambiguous-limit"}
    texts = {"inputs": json.dumps(inputs), "outputs": json.dumps(outcome | value)}
    with triggers_lifted(), steps.step("record.edited"):
        Evaluation.objects.update(limit=None, case=None, engine_version="1", **outcome, **texts)
        SampleVerdict.objects.update(verdict="incomplete")
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    draft = reports.Draft([sample])
    return reports.authorise_and_issue(draft, by=reviewer, digest=reports.preview(draft).digest)


@pytest.mark.database_matters
def test_a_statement_of_0_1_0_is_listed_until_its_report_is_amended(report_of_0_1_0, client, manager, reviewer):
    report, sample = report_of_0_1_0, Sample.objects.get()
    start_server()
    found = open_reconsiderations().get()
    assert (found.stated.verdict, found.verdict, found.corrections) == ("incomplete", "fail", ["own-conditions"])
    client.force_login(manager)
    assert "Statements to reconsider" in client.get("/").text
    page = client.get(LIST).text
    for shown in (sample.number, "Example Waterworks", report.number, "own conditions pick its limit", "45"):
        assert shown in page
    assert ('class="verdict incomplete"' in page, 'class="verdict fail"' in page) == (True, True)
    assert ("ambiguous-limit" in page, "own-conditions" in page) == (False, False)

    client.post(found.get_absolute_url(), {"step": "judge"})
    sample.refresh_from_db()
    assert (sample.verdict, sample.state) == ("fail", "in-review")
    assert 'aria-current="step">A reviewer reviews' in client.get(LIST).text
    samples.review_results([sample], by=reviewer)
    assert 'aria-current="step">A signatory amends' in client.get(LIST).text
    amendment = reports.authorise_and_issue(reports.Draft.amending(report, "The night's limit applies"), by=reviewer)

    assert "does not conform" in text_of(amendment)
    assert sample.number not in client.get(LIST).text
    assert "to reconsider" not in client.get("/").text
    assert amendment.number in client.get(LIST, {"closed": ""}).text
    assert faults_found() == []


def test_the_search_runs_once_for_each_engine_and_is_silent_if_it_finds_nothing(report, upgrade, client, manager):
    entries = Entry.objects.count()
    start_server()
    assert Entry.objects.count() == entries
    client.force_login(manager)
    assert not any("to reconsider" in client.get(page).text for page in ("/", reverse("audits:desk")))
    upgrade()
    start_server()
    start_server()
    assert (searches().count(), Reconsideration.objects.count()) == (2, 1)
    assert "Still open: 1 of 1" in client.get(reverse("audits:desk")).text


def test_only_the_parameters_that_differ_are_shown(found, client):
    page = client.get(found.get_absolute_url()).text
    assert ("Lead" in page, "Cadmium" in page, "An example." in page) == (True, False, True)


def test_a_verdict_that_no_longer_counts_is_left_alone(tested_sample, analyst, upgrade):
    samples.correct_result(tested_sample.results.get(parameter__slug="lead"), by=analyst, reason="Slip", text="1.2")
    upgrade()
    start_server()
    assert Reconsideration.objects.get().stated == tested_sample.verdicts.latest("pk")


def test_a_report_does_not_escape_if_its_sample_changes_before_the_search(
    report, reviewed_sample, upgrade, correct_lead, reviewer
):
    upgrade()
    correct_lead(reviewed_sample, "1.0")
    start_server()
    found = open_reconsiderations().get()
    assert (found.stated, found.verdict) == (report.items.get().verdict, "fail")
    reports.withdraw(report, by=reviewer, reason="Wrong")
    assert not open_reconsiderations()


def test_a_change_made_before_the_upgrade_does_not_pass_for_judging_again(
    report, reviewed_sample, upgrade, correct_lead, manager
):
    correct_lead(reviewed_sample, "9.0")
    upgrade()
    start_server()
    reported = open_reconsiderations().get(stated=report.items.get().verdict)
    assert (open_reconsiderations().count(), reconsidering.judged_again(reported)) == (2, None)
    reconsidering.judge_again(reported, by=manager)
    assert (list(open_reconsiderations()), reconsidering.judged_again(reported).verdict) == ([reported], "fail")


def test_a_withdrawal_leaves_the_samples_own_verdict_to_reconsider(found, report, reviewer, manager):
    reports.withdraw(report, by=reviewer, reason="Wrong")
    assert list(open_reconsiderations()) == [found]
    reconsidering.judge_again(found, by=manager)
    assert not open_reconsiderations()


def test_a_statement_that_is_reported_later_is_listed_with_that_report(
    reviewed_sample, upgrade, client, manager, reviewer
):
    upgrade()
    start_server()
    client.force_login(manager)
    assert "not reported yet" in client.get(LIST).text
    draft = reports.Draft([reviewed_sample])
    report = reports.authorise_and_issue(draft, by=reviewer, digest=reports.preview(draft).digest)
    assert report.number in client.get(LIST).text


def test_judging_again_from_the_work_list_sends_only_the_changed_result_to_review(found, analyst, reviewer):
    samples.evaluate_samples([found.sample], by=analyst)
    assert [each.parameter.slug for each in samples.review_results([found.sample], by=reviewer)] == ["lead"]


@pytest.mark.database_matters
def test_a_sign_off_needs_a_reason_which_the_auditor_sees(found, report, client, auditor, tmp_path):
    address = found.get_absolute_url()
    assert "Give the reason" in client.post(address, {"reason": " "}, follow=True).text
    assert list(open_reconsiderations()) == [found]
    for _click in range(2):
        assert "meanwhile" not in client.post(address, {"reason": "The <b>well is closed"}, follow=True).text
    assert (ReconsiderationSignOff.objects.count(), list(open_reconsiderations())) == (1, [])

    client.force_login(auditor)
    for page in (f"{LIST}?closed", reverse("audits:report", args=[report.pk]), reverse("audits:trail")):
        assert "The &lt;b&gt;well is closed" in client.get(page).text
    write_pack(tmp_path / "pack.zip", Scope([found.sample.number]))
    with zipfile.ZipFile(tmp_path / "pack.zip") as pack:
        kinds = {name.split("/")[1] for name in pack.namelist() if name.startswith("records/")}
    assert {"audits.reconsideration", "audits.reconsiderationsignoff"} <= kinds
    assert (check_pack(tmp_path / "pack.zip").faults, faults_found()) == ([], [])


@pytest.mark.parametrize("posted", [{"step": "judge"}, {"reason": "Another reason"}])
def test_a_page_left_open_changes_nothing_once_the_statement_is_closed(found, client, manager, posted):
    reconsidering.sign_off(found, by=manager, reason="It can stand")
    entries = Entry.objects.count()
    assert "signed off meanwhile" in client.post(found.get_absolute_url(), posted, follow=True).text
    assert Entry.objects.count() == entries


def test_a_double_click_judges_once(found, client):
    for _click in range(2):
        assert "meanwhile" not in client.post(found.get_absolute_url(), {"step": "judge"}, follow=True).text
    assert [each.verdict for each in found.sample.verdicts.order_by("pk")] == ["conditional-pass", "fail"]


def test_a_statement_that_comes_out_as_before_is_to_be_signed_off(found, client, monkeypatch):
    monkeypatch.setattr(correcting, "STEPS", correcting.STEPS[:-1])
    assert (
        "Sign the statement off instead" in client.post(found.get_absolute_url(), {"step": "judge"}, follow=True).text
    )


def test_an_auditor_only_reads(found, client, auditor):
    client.force_login(auditor)
    assert "Judge the sample again" not in client.get(LIST).text
    assert client.post(found.get_absolute_url(), {"reason": "Fine"}).status_code == 403
    with pytest.raises(NotAllowed):
        reconsidering.sign_off(found, by=auditor, reason="Fine")


def test_only_a_further_correction_raises_a_signed_off_statement_again(found, manager, monkeypatch):
    reconsidering.sign_off(found, by=manager, reason="It can stand")
    for version, affects, still_open in ((8, False, 0), (9, True, 1)):
        later = versions.EngineCorrection(version, f"in-{version}", "Another.", lambda _each, affects=affects: affects)
        monkeypatch.setattr(versions, "ENGINE_CORRECTIONS", [*versions.ENGINE_CORRECTIONS, later])
        start_server()
        assert open_reconsiderations().count() == still_open


def test_a_search_that_was_stopped_carries_on_and_every_statement_is_on_some_page(
    order, metals, analyst, manager, upgrade, client, monkeypatch
):
    given = samples.Particulars(subject="drinking-water", requested=["lead"])
    made = samples.register_samples(order, [given] * 22, by=analyst)
    samples.record_results([samples.ResultInput(each, "lead", "9.2") for each in made], by=analyst)
    upgrade()
    record = reconsidering.record
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "SAMPLES_AT_ONCE", 10)
        patch.setattr(reconsidering, "record", lambda some: (record(some), runs.stopping.set()))
        try:
            start_server()
        finally:
            runs.stopping.clear()
    client.force_login(manager)
    assert (Reconsideration.objects.count(), "not complete" in client.get(LIST).text) == (10, True)
    start_server()
    pages = [client.get(LIST, {"page": number}) for number in (1, 2)]
    assert [each.sample for page in pages for each in page.context["page"]] == made
    assert ("not complete" in pages[0].text, searches().get().done) == (False, 22)


def test_the_page_says_so_if_the_search_was_cancelled(client, manager):
    start_periodic()
    cancel(searches().get(), by=manager)
    client.force_login(manager)
    assert "Try again from where it stopped" in client.get(LIST).text


@pytest.mark.sqlite_only
def test_a_damaged_sample_does_not_hold_up_the_search(reviewed, upgrade):
    damaged, whole = reviewed(), reviewed()
    behind_the_back(f"UPDATE samples_sampleverdict SET evaluation_ids = '[999999]' WHERE sample_id = {damaged.pk}")
    upgrade()
    start_server()
    assert Reconsideration.objects.get().sample == whole


def test_the_verification_leads_to_the_list_and_adds_nothing_to_the_trail(found, client):
    entries = Entry.objects.count()
    verify()
    assert (LIST in client.get(reverse("audits:verification")).text, Entry.objects.count()) == (True, entries)


def test_the_signatory_is_warned_of_a_sample_that_would_be_judged_otherwise(reviewed_sample, monkeypatch):
    def is_warned():
        return any("judges it otherwise" in each for each in reports.preview(reports.Draft([reviewed_sample])).warnings)

    later_engine(monkeypatch, {"nickel": 2})
    assert not is_warned()
    later_engine(monkeypatch, {"lead": 2})
    assert is_warned()


def test_a_result_that_is_judged_otherwise_in_passing_goes_back_to_review(reviewed_sample, upgrade, analyst):
    upgrade()
    enter(reviewed_sample, {"nickel": "1"}, by=analyst)
    assert [each.parameter.slug for each in load_sample(reviewed_sample).submitted] == ["lead"]
