import pytest
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext

from conformity.accounts.permissions import Role
from conformity.catalog.services import authorise, withdraw
from conformity.contracts.services import register_order
from conformity.refusal import NotAllowed, Refusal
from conformity.samples import services
from conformity.samples.models import Evaluation, Result, Sample
from conformity.samples.selectors import history_of, load_sample
from conformity.samples.services import Conflict, Particulars, ResultInput
from conformity.trail.files import store_file
from conformity.trail.models import Entry
from conformity.trail.ownership import with_parts
from conformity.trail.selectors import items_of
from tests.fixtures.catalog import make_method
from tests.fixtures.contracts import make_client
from tests.fixtures.people import at_once, make_user
from tests.fixtures.samples import enter, make_sample, verdicts

WATER = Particulars(subject="drinking-water", requested=["lead", "cadmium"])


def lead(sample):
    return sample.results.latest_revisions().get(parameter__slug="lead")


def test_it_takes_what_chemists_type(sample, analyst):
    typed = {
        "9,2": ("9.2", "15%", "method"),
        "< 0,5": ("<0.5", "15%", "method"),
        "1.2E-3": ("0.0012", "15%", "method"),
        "9,2 ± 1,4": ("9.2", "1.4", "override"),
        "ND": ("ND", "15%", "method"),
        "TNTC": ("TNTC", "", ""),
        "0": ("0", "15%", "method"),
        "-0.002": ("-0.002", "15%", "method"),
        "0.10": ("0.10", "15%", "method"),
    }
    enter(sample, {"lead": list(typed)}, by=analyst)
    stored = sample.results.order_by("replicate")
    assert {each.text: (each.value, each.uncertainty, each.uncertainty_source) for each in stored} == typed
    assert {(each.unit, each.method.code, each.accredited) for each in stored} == {("µg/l", "METALS", True)}
    (salmonella,) = enter(sample, {"salmonella": "nije prisutno"}, by=analyst)
    assert (salmonella.value, salmonella.method, salmonella.accredited) == ("absent", None, False)


def test_a_doubtful_text_is_queried_and_nothing_is_stored(sample, analyst):
    for text in ("absnet", "NaN", "Infinity", "1e400", "1_000", "0x10", "N/D", "1,234", "----", "", "9\x002"):
        with pytest.raises(Refusal, match=f"Sample {sample.number}, cadmium: "):
            enter(sample, {"lead": "1", "cadmium": text}, by=analyst)
    assert not Result.objects.exists()


def test_a_comma_is_decimal_for_those_who_write_it_so(sample, analyst):
    results = enter(sample, {"lead": ["1,234", "1.234"]}, by=analyst, prefers_comma=True)
    assert [each.value for each in results] == ["1.234", "1.234"]


def test_the_methods_figures_follow_the_result_into_another_unit(sample, manager, analyst):
    row = {"parameter": "mercury", "unit": "µg/l", "reporting_limit": "0.1", "uncertainty": "0.1 – 1: 0.05\n1 –: 10%"}
    make_method(manager, [row], analysts=[analyst])
    (result,) = enter(sample, {"mercury": "0.00098"}, by=analyst, unit="mg/l")
    assert (float(result.uncertainty), float(result.reporting_limit)) == (0.00005, 0.0001)
    assert verdicts(sample)["mercury"] == "conditional-pass"


def test_only_an_authorised_analyst_enters_or_retracts_a_methods_results(tested_sample):
    newcomer = make_user("newcomer", Role.ANALYST)
    with pytest.raises(NotAllowed, match="not authorised for the method METALS"):
        enter(tested_sample, {"nickel": "1"}, by=newcomer)
    with pytest.raises(NotAllowed):
        services.retract_result(lead(tested_sample), by=newcomer, reason="Looks wrong")
    (other,) = enter(tested_sample, {"nickel": "1"}, by=newcomer, unit="µg/l", origin="other-laboratory")
    assert (other.method, other.accredited, other.uncertainty) == (None, False, "")


def test_a_corrected_bound_loses_its_sign_and_stays_in_the_history(sample, analyst):
    (old,) = enter(sample, {"cadmium": "<4"}, by=analyst)
    with pytest.raises(Refusal, match="Give the reason"):
        services.correct_result(old, by=analyst, reason="", text="8")
    new = services.correct_result(old, by=analyst, reason="Wrong line copied", text="8")
    assert (new.value, new.revision, new.replaces_id, verdicts(sample)["cadmium"]) == ("8", 2, old.pk, "fail")
    assert [each.text for each in sample.results.order_by("pk")] == ["<4", "8"]
    assert history_of(sample).last().reason == "Wrong line copied"


@pytest.mark.parametrize(("text", "uncertainty"), [("0.130", "0.0264"), ("<0.00003", None), ("9,2 ± 1,4", None)])
def test_saving_a_result_unchanged_stores_nothing(sample, analyst, text, uncertainty):
    (old,) = enter(sample, {"lead": text}, by=analyst, uncertainty=uncertainty)
    entries = Entry.objects.count()
    assert services.correct_result(old, by=analyst, reason="", text=text) == old
    assert (Entry.objects.count(), lead(sample).text) == (entries, text)


def test_a_correction_keeps_the_uncertainty_that_was_given(sample, analyst):
    (old,) = enter(sample, {"lead": "9,2 ± 1,4"}, by=analyst)
    new = services.correct_result(old, by=analyst, reason="Typo", text="8,2")
    assert (new.value, new.uncertainty) == ("8.2", "1.4")
    assert services.correct_result(new, by=analyst, reason="Typo", text="8,2 ± 1").uncertainty == "1"


def test_a_retraction_leaves_the_sample_incomplete_until_a_new_result_comes(tested_sample, analyst):
    services.retract_result(lead(tested_sample), by=analyst, reason="Wrong bottle")
    assert verdicts(tested_sample) == {"lead": "no-result", "cadmium": "pass"}
    enter(tested_sample, {"lead": "2"}, by=analyst, replicate=1)
    history = [each.verdict for each in tested_sample.verdicts.order_by("pk")]
    assert history == ["conditional-pass", "incomplete", "pass"]
    assert tested_sample.evaluations.filter(parameter__slug="cadmium").count() == 1


def test_a_sample_cannot_pass_while_a_repeated_test_is_awaited(sample, analyst):
    _first, second, _cadmium = enter(sample, {"lead": ["2", "30"], "cadmium": "1"}, by=analyst)
    services.retest_result(second, by=analyst, reason="Carry-over suspected")
    assert load_sample(sample).judgement.verdict == "incomplete"
    (again,) = enter(sample, {"lead": "2.1"}, by=analyst)
    assert (again.replicate, again.revision, sample.verdict) == (2, 3, "pass")


def test_an_edit_of_a_revision_that_is_no_longer_the_latest_is_refused(tested_sample, analyst):
    seen = lead(tested_sample)
    services.correct_result(seen, by=analyst, reason="First", text="8")
    with pytest.raises(Conflict, match="Test Analyst has meanwhile recorded: 8 µg/l"):
        services.correct_result(seen, by=analyst, reason="Second", text="7")


def test_of_two_simultaneous_entries_one_is_stored_and_the_other_told(transactional_db, sample, analyst, manager):
    colleague = make_user("colleague", Role.ANALYST)
    authorise([colleague], ["METALS"], by=manager)
    outcomes = at_once(
        lambda: services.record_results([ResultInput(sample, "lead", "1", replicate=1)], by=analyst),
        lambda: services.record_results([ResultInput(sample, "lead", "2", replicate=1)], by=colleague),
    )
    assert sorted(type(each).__name__ for each in outcomes) == ["Conflict", "list"]
    assert Result.objects.count() == 1


def test_a_preview_writes_nothing_and_good_entries_are_taken_beside_a_bad_one(sample, analyst):
    entries = [ResultInput(sample, "lead", "2"), ResultInput(sample, "nickel", "?!")]
    assert services.preview_results(entries, services.Lookups(analyst))[0].loaded.judgement.verdict == "incomplete"
    assert not Result.objects.exists()
    enter(sample, {"cadmium": "1"}, by=analyst)
    assert [each.is_new for each in services.enter_results(entries, by=analyst)] == [True, False]
    sample.refresh_from_db()
    assert sample.verdict == "pass"


def test_the_same_file_twice_adds_nothing(order, metals, analyst):
    source = store_file("results.csv", b"fictional")

    def send(text):
        entries = [ResultInput("W-1", "Pb", text, source=source, source_row=2, key="row 2")]
        return services.enter_results(entries, by=analyst, intake=services.Intake(order, {"W-1": WATER}))[0]

    assert [send("9.2").is_new, send("9,2").is_new] == [True, False]
    assert "recorded before as 9.2 µg/l" in str(send("9.3").refusal)
    assert [(each.source, each.source_row) for each in Result.objects.all()] == [(source, 2)]


def test_a_file_cannot_reach_another_clients_sample(sample, manager, analyst):
    order = register_order(make_client(manager, "OTHER"), by=analyst, statement_requested=False)
    with pytest.raises(Refusal, match="another client"):
        services.record_results([ResultInput(sample.number, "lead", "1")], by=analyst, order=order)


def test_each_clients_results_get_their_own_entry_in_the_trail(sample, manager, analyst):
    order = register_order(make_client(manager, "OTHER"), by=analyst, statement_requested=False)
    other = make_sample(order, by=analyst)
    services.record_results([ResultInput(sample, "lead", "1"), ResultInput(other, "lead", "2")], by=analyst)
    assert not set(history_of(sample)) & set(history_of(other))


def test_every_record_is_in_the_trail_and_cannot_be_changed(reviewed_sample, analyst):
    services.correct_result(lead(reviewed_sample), by=analyst, reason="Typo", text="2.9")
    records = with_parts([reviewed_sample])
    assert items_of(records).count() == len(records)
    for model in {type(record) for record in records} - {Sample}:
        with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
            model.objects.update(id=0)


def test_queries_do_not_grow_with_the_number_of_samples(order, tested_sample, analyst):
    def queries(prefix, count):
        register = {f"{prefix}{n}": WATER for n in range(count)}
        entries = [ResultInput(number, slug, "1.5") for number in register for slug in WATER.requested]
        with CaptureQueriesContext(connection) as captured:
            services.record_results(entries, by=analyst, order=order, register=register)
        return len(captured)

    assert queries("A", 1) == queries("B", 100)
    assert Evaluation.objects.current().filter(verdict="pass").count() == 203


def test_a_result_can_be_set_aside_for_a_retest_after_its_method_is_withdrawn(tested_sample, metals, manager, analyst):
    withdraw(metals, by=manager, reason="The instrument is gone")
    assert services.retest_result(lead(tested_sample), by=analyst, reason="Drift").is_awaited


def test_another_laboratorys_result_does_not_keep_our_reporting_limit(sample, analyst):
    enter(sample, {"lead": "ND"}, by=analyst)
    services.correct_result(lead(sample), by=analyst, reason="Sent out", origin="other-laboratory", provider="Other")
    assert verdicts(sample)["lead"] == "no-reporting-limit"
