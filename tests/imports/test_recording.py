import datetime as dt
import hashlib
from decimal import Decimal

import pytest

from conformity import tables
from conformity.accounts.permissions import Role
from conformity.contracts.models import Order
from conformity.imports import selectors, services, survey
from conformity.imports.findings import remarks
from conformity.jobs import services as jobs
from conformity.jobs.execution import run_until_done
from conformity.refusal import NotAllowed, Refusal
from conformity.samples.models import Result, Sample
from conformity.samples.services import Particulars, correct_result, register_samples, retract_result
from conformity.trail.files import read_file
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import make_agreement, make_client, make_point
from tests.fixtures.imports import HEADER, csv_file, import_results, many_results, on_record
from tests.fixtures.people import at_once, make_user


@pytest.fixture
def run(agreement, metals, analyst):
    return lambda *rows, header=HEADER, **details: import_results(
        csv_file(*rows, header=header), agreement, analyst, **details
    )


def problems(upload):
    return {each.row: each.reason for each in selectors.rows_not_taken(upload) if each.is_problem}


def said(upload):
    return " ".join(remarks(upload.job.result))


def verdicts():
    return dict(Sample.objects.values_list("number", "verdict"))


def test_new_samples_are_registered_under_the_agreement_and_judged_by_its_rule(run, agreement):
    # Lead's limit is 10 µg/l and the method's U is 15 %: 9.2 + 1.38 is above it, and 10.5 - 1.575 below.
    upload = run("W-1,Pb,2,µg/l", "W-2,Pb,9.2,µg/l", "W-3,Pb,10.5,µg/l", "W-4,Pb,0.02,mg/l")
    assert verdicts() == {"W-1": "pass", "W-2": "conditional-pass", "W-3": "conditional-fail", "W-4": "fail"}
    assert (upload.order.agreement, upload.order.is_frozen, upload.order.samples.count()) == (agreement, True, 4)


def test_the_original_is_kept_with_its_hash_and_each_result_points_at_its_row(run):
    run("W-1,Pb,2,µg/l", "", "W-1,Cd,<0.5,µg/l")
    _name, content = csv_file("W-1,Pb,2,µg/l", "", "W-1,Cd,<0.5,µg/l")
    cadmium = Result.objects.get(parameter__slug="cadmium")
    assert (cadmium.source_row, read_file(cadmium.source)) == (4, content)
    assert cadmium.source.sha256 == hashlib.sha256(content).hexdigest()


def test_the_same_results_are_recorded_once_however_they_are_saved(run, agreement, analyst):
    rows = ("W-1,Pb,9.20,µg/l", "W-1,Pb,9.20,µg/l", "W-1,Cd,<0.5,µg/l")
    run(*rows)
    assert run(*rows).job.result["counts"] == {"duplicates": 3}
    workbook = tables.xlsx_bytes(["Uzorak", "Kadmijum (ug/L)", "Olovo (ug/L)"], [["W-1", "< 0,5", Decimal("9.2")]])
    assert import_results(("again.xlsx", workbook), agreement, analyst).job.result["counts"] == {"duplicates": 2}
    assert on_record() == [("W-1", "cadmium", "<0.5"), ("W-1", "lead", "9.20"), ("W-1", "lead", "9.20")]
    assert Order.objects.count() == 1


@pytest.mark.parametrize("row", ["W-1,Pb,9.3,µg/l,", "W-1,Pb,9.2,mg/l,", "W-1,Pb,<9.2,µg/l,", "W-1,Pb,9.2,µg/l,0.1"])
def test_a_different_value_neither_overwrites_a_result_nor_becomes_its_replicate(run, row):
    run("W-1,Pb,9.2,µg/l")
    upload = run(row, "W-1,Cd,1,µg/l,", header=HEADER + ",U")
    assert "already has a different result: 9.2" in problems(upload)[2]
    assert on_record() == [("W-1", "cadmium", "1"), ("W-1", "lead", "9.2")]


def test_an_old_file_does_not_bring_back_what_was_corrected_or_retracted(run, analyst):
    rows = ("W-1,Pb,92,µg/l", "W-1,Cd,1,µg/l")
    run(*rows)
    correct_result(Result.objects.get(value="92"), by=analyst, reason="A slip", text="9.2")
    retract_result(Result.objects.get(value="1"), by=analyst, reason="Wrong sample")
    assert run(*rows).job.result["counts"] == {"duplicates": 2}
    assert on_record() == [("W-1", "lead", "9.2")]


def test_results_join_a_sample_that_was_registered_by_hand(run, order, analyst):
    given = Particulars(number="W-1", subject="drinking-water", requested=["lead", "cadmium"])
    register_samples(order, [given], by=analyst)
    upload = run("W-1,Pb,2,µg/l")
    assert (upload.job.result["counts"]["known_samples"], upload.order) == (1, None)
    assert verdicts() == {"W-1": "incomplete"}


def test_a_number_used_again_for_another_day_or_client_mixes_nothing(run, drinking_water, manager, analyst):
    header = HEADER + ",date"
    run("1,Pb,2,µg/l,2026-03-01", header=header)
    assert "was taken on 2026-03-01" in problems(run("1,Cd,1,µg/l,2026-04-01", header=header))[2]
    assert "several dates" in problems(run("2,Pb,1,µg/l,2026-04-01", "2,Cd,1,µg/l,2026-04-02", header=header))[3]
    other = make_agreement(make_client(manager, "OTHER"), drinking_water, by=manager)
    assert "another client" in problems(import_results(csv_file("1,Pb,2,µg/l"), other, analyst))[2]
    assert on_record() == [("1", "lead", "2")]


@pytest.mark.parametrize("cell", ["1O", ""])
def test_a_sample_that_lacks_one_of_its_results_does_not_pass(run, cell):
    upload = run(f"W-1,Pb,{cell},µg/l", "W-1,Cd,1,µg/l")
    assert verdicts() == {"W-1": "incomplete"}
    assert [each.row for each in selectors.rows_not_taken(upload)] == [2]


@pytest.mark.parametrize("spoilt", ["W-1,Pb,2O,µg/l,", "W-1,Pb,20,µg/l,0"])
def test_replicates_are_taken_all_or_none(run, spoilt):
    upload = run("W-1,Pb,2,µg/l,", spoilt, "W-1,Cd,1,µg/l,", header=HEADER + ",LOQ")
    assert set(problems(upload)) == {2, 3}
    assert on_record() == [("W-1", "cadmium", "1")]


def test_limits_and_rules_in_a_file_are_listed_as_ignored(run):
    upload = run("W-1,Pb,20,µg/l,50,simple", "W-2,Pb,9.2,µg/l,high,no rule", header=HEADER + ",upper,rule")
    assert verdicts() == {"W-1": "fail", "W-2": "conditional-pass"}
    assert "from the agreement alone: upper, rule" in said(upload)


def test_only_an_authorised_analyst_imports_a_methods_results(agreement, metals, manager):
    upload = import_results(csv_file("W-1,Pb,2,µg/l"), agreement, make_user("trainee", Role.ANALYST))
    assert "not authorised" in problems(upload)[2]
    assert (Sample.objects.count(), Order.objects.count()) == (0, 0)
    with pytest.raises(NotAllowed):
        services.import_file(csv_file("W-1,Pb,2,µg/l"), agreement, by=manager)


def test_what_is_decided_for_the_user_is_said(run):
    upload = run("W-1,Nitrate,12,mg/l,", "W-1,Pb,2,,In-house 7", header=HEADER + ",method")
    nitrate, lead = Result.objects.order_by("pk")
    assert (nitrate.method, nitrate.accredited, lead.unit) == (None, False, "µg/l")
    for words in ("not accredited: Nitrate", "take the method's: Lead (µg/l)", "as comments: In-house 7", "no date"):
        assert words in said(upload)


def test_a_gap_among_a_parameters_units_is_not_filled_from_the_method(run):
    run("W-1,Pb,0.002,mg/l", "W-2,Pb,0.05,")
    assert Result.objects.get(sample__number="W-2").unit == ""


def test_a_sample_takes_its_date_time_and_point_from_the_file(run, customer, manager):
    tap = make_point(customer, manager)
    run("W-1,Pb,2,µg/l,31.12.2025 23:30,KITCHEN TAP", header=HEADER + ",date,sampling point")
    revision = Sample.objects.get().revision
    assert (revision.point, revision.sampled_on) == (tap, dt.date(2025, 12, 31))
    assert revision.sampled_at == dt.datetime(2025, 12, 31, 22, 30, tzinfo=dt.UTC)


def test_a_misspelt_point_is_refused_where_limits_depend_on_the_point(run, customer, manager):
    header = HEADER + ",sampling point"
    make_point(customer, manager, conditions=["desalinated water"])
    assert "bring no conditions: Well" in said(run("W-1,Pb,2,µg/l,Well", header=header))
    assert "no sampling point “Kichen tap”" in problems(run("W-2,Pb,2,µg/l,Kichen tap", header=header))[2]


def test_a_file_with_no_sample_column_is_one_sample_and_is_not_recorded_twice(run):
    for rows in (("Pb,2.0,µg/l", "Cd,1,µg/l"), ("Cd,1,µg/l", "Pb,2,µg/l")):
        run(*rows, header="parameter,result,unit")
    assert (Sample.objects.count(), Result.objects.count()) == (1, 2)
    run("Pb,2,µg/l", header="parameter,result,unit", sample_number="W-9")
    assert ("W-9", "lead", "2") in on_record()


def test_an_agreement_that_is_not_in_force_is_refused(draft_agreement, analyst):
    with pytest.raises(Refusal, match="No agreement WATER is in force"):
        services.import_file(csv_file("W-1,Pb,2,µg/l"), draft_agreement, by=analyst)


def test_a_cancelled_import_keeps_whole_samples_and_can_be_finished(agreement, metals, analyst, monkeypatch):
    monkeypatch.setattr(survey, "BATCH_RESULTS", 6)
    upload = services.import_file(many_results(5), agreement, by=analyst)
    monkeypatch.setattr(survey.steps, "give_way", lambda: jobs.cancel(upload.job, by=analyst))
    assert run_until_done(upload.job).state == "cancelled"
    assert [sample.results.count() for sample in Sample.objects.all()] == [4, 4]
    monkeypatch.undo()
    jobs.resume(upload.job, by=analyst)
    assert run_until_done(upload.job).result["counts"]["results"] == Result.objects.count() == 20
    assert Order.objects.count() == 1


def test_two_imports_of_one_file_at_once_record_it_once(agreement, metals, analyst, transactional_db):
    uploads = [services.import_file(many_results(20), agreement, by=analyst) for _ in range(2)]
    ended = at_once(*(lambda upload=upload: run_until_done(upload.job) for upload in uploads))
    assert [job.state for job in ended] == ["done", "done"]
    assert (Result.objects.count(), Order.objects.count()) == (80, 1)


def test_the_number_of_queries_does_not_grow_with_a_batch(agreement, metals, analyst, django_assert_max_num_queries):
    with django_assert_max_num_queries(200):
        import_results(many_results(200), agreement, analyst)


@pytest.mark.parametrize("doubtful", ["W-1,Cadmum,80,µg/l", "W-1,,80,µg/l"])
def test_a_sample_cannot_pass_without_a_result_whose_parameter_is_not_known(run, doubtful):
    upload = run("W-1,Pb,2,µg/l", doubtful, "W-2,Pb,2,µg/l")
    assert verdicts() == {"W-2": "pass"}
    assert "the parameter in row 3 is not known" in problems(upload)[2]
    run("W-1,Pb,2,µg/l", "W-1,Cadmium,80,µg/l", "W-2,Pb,2,µg/l")
    assert verdicts() == {"W-1": "fail", "W-2": "pass"}


def test_a_column_of_results_under_an_unknown_name_holds_its_samples_back_too(run):
    run("W-1,2,80", "W-2,2,", header="sample,Lead (µg/l),Cadmum (µg/l)")
    assert verdicts() == {"W-2": "pass"}


@pytest.fixture
def run_under(customer, procedure, manager, analyst):
    def run(limits, *rows, header):
        agreement = make_agreement(customer, make_specification(manager, limits), by=manager, rule="simple")
        return import_results(csv_file(*rows, header=header), agreement, analyst)

    return run


@pytest.mark.parametrize("row", ["N-1,Noise level,5O,dB,night", "N-1,Noise level,,dB,night", "N-1,Noise level,,dB,day"])
def test_a_sample_does_not_pass_on_a_part_of_one_parameter_s_results(run_under, row):
    limits = [
        {"parameter": slug, "upper": upper, "unit": "dB", "condition": condition}
        for slug, upper, condition in [
            ("noise-level-outdoor", "55", "day"),
            ("noise-level-outdoor", "45", "night"),
            ("noise-level-indoor", "35", ""),
        ]
    ]
    rows = ("N-1,Indoor noise level,30,dB,", "N-1,Noise level,50,dB,day", row)
    upload = run_under(limits, *rows, header=HEADER + ",condition")
    assert verdicts() == {"N-1": "incomplete"}
    assert "only taken together" in problems(upload)[3]


def test_a_result_corrected_to_another_oxygen_content_is_brought_to_the_agreement_s(run_under):
    # 150 × (21 − 3) / (21 − 11) = 270
    limits = [{"parameter": "nitrogen-oxides", "upper": "200", "unit": "mg/Nm3", "reference_oxygen": "3"}]
    rows = ("E-1,NOx,150,mg/Nm3,corrected,11,see permit", "E-2,NOx,150,mg/Nm3,corrected,3,200")
    run_under(limits, *rows, header=HEADER + ",O2,O2 ref,GVE")
    assert verdicts() == {"E-1": "fail", "E-2": "pass"}
