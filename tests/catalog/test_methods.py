import datetime as dt
from decimal import Decimal

import pytest

from conformity.catalog import selectors, services
from conformity.catalog.ranges import read_ranges, write_ranges
from conformity.engine import uncertainty_for
from conformity.refusal import NotAllowed, Refusal
from conformity.trail import clock
from tests.fixtures.catalog import make_method

LEAD = {"parameter": "lead", "unit": "µg/l"}


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("15 %", "15%"),
        ("±0,3 log10", "0.3 log10"),
        ("10-: 12%\r\n0,5-10: 20%", "0.5 – 10: 20%\n10 –: 12%"),
        ("- 5: 0.40; 5..9: 1", "– 5: 0.40\n5 – 9: 1"),
        ("-20 - -5: 0.5", "-20 – -5: 0.5"),
        ("1e-3 - 1: 2%", "0.001 – 1: 2%"),
    ],
)
def test_ranges_are_read_as_chemists_write_them(typed, kept):
    assert write_ranges(read_ranges(typed)) == kept
    assert read_ranges(kept) == read_ranges(typed)


def test_a_method_gives_the_uncertainty_of_the_range_and_its_reporting_limit(manager):
    make_method(manager, [LEAD | {"reporting_limit": "0,50", "uncertainty": "0,5-10: 20%\n10-100: 1,5", "k": "2,1"}])
    [lead] = selectors.methods_for()["lead"]
    found = [uncertainty_for(lead.ranges, Decimal(value)) for value in ("0.4", "0.5", "9.99", "10", "101")]
    assert [each and each.text for each in found] == [None, "20%", "20%", "1.5", None]
    assert (found[1].k, str(lead.reporting_bound)) == (Decimal("2.1"), "0.50")


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([LEAD | {"uncertainty": "1-10: 20%\n5-20: 10%"}], "lead: Expanded uncertainty: The ranges .* overlap"),
        ([LEAD | {"uncertainty": "20%\n5-20: 10%"}], "overlap"),
        ([LEAD | {"uncertainty": "10-1: 20%"}], "ends before it begins"),
        ([LEAD | {"uncertainty": "-5: 20%"}], "is not a range"),
        ([LEAD | {"uncertainty": "-2"}], "cannot be negative"),
        ([LEAD | {"reporting_limit": "0"}], "Reporting limit: This must be above zero"),
        ([LEAD | {"reporting_limit": "1,250"}], "Reporting limit"),
        ([LEAD | {"detection_limit": "2", "reporting_limit": "1"}], "must rise in that order"),
        ([LEAD | {"accredited_to": dt.date(2019, 1, 1)}], "no later than its last day"),
        ([LEAD, LEAD], "twice"),
        ([], "no parameters yet"),
    ],
)
def test_a_faulty_method_is_refused(manager, rows, reason):
    with pytest.raises(Refusal, match=reason):
        make_method(manager, rows)


def test_accreditation_holds_from_its_first_day_to_its_last(manager):
    rows = [LEAD | {"accredited_to": dt.date(2020, 1, 31)}, {"parameter": "zinc", "accredited_from": None}]
    lead, zinc = make_method(manager, rows).parameters.all()
    days = [dt.date(2019, 12, 31), dt.date(2020, 1, 1), dt.date(2020, 1, 31), dt.date(2020, 2, 1)]
    assert [lead.is_accredited_on(day) for day in days] == [False, True, True, False]
    assert not zinc.is_accredited_on(days[1])


def test_the_method_made_for_the_subject_comes_first(manager, django_assert_num_queries):
    make_method(manager, [LEAD], code="ANY")
    make_method(manager, [LEAD], code="FOOD", subjects=["food"])
    make_method(manager, [LEAD], code="DRAFT", in_force=False)
    with django_assert_num_queries(1):
        assert [row.method.code for row in selectors.methods_for("food")["lead"]] == ["FOOD", "ANY"]
    assert [row.method.code for row in selectors.methods_for("groundwater")["lead"]] == ["ANY"]


def test_a_method_changes_by_a_new_version_and_its_analysts_stay_authorised(metals, manager, analyst):
    with pytest.raises(Refusal, match="no longer a draft"):
        metals.parameters.update(uncertainty="1%")
    second = services.save_method(services.new_version(metals, by=manager), [LEAD | {"uncertainty": "9%"}], by=manager)
    assert selectors.methods_for()["lead"][0].uncertainty == "15%"
    services.put_method_in_force(second, by=manager)
    in_force = selectors.methods_for()
    assert (in_force["lead"][0].uncertainty, in_force.get("nickel")) == ("9%", None)
    assert selectors.authorised_codes(analyst) == {"METALS"}


def test_an_authorisation_expires_or_is_withdrawn(metals, manager, analyst, laboratory):
    (authorisation,) = services.authorise([analyst], ["METALS"], by=manager, valid_to=laboratory.today())
    assert selectors.authorised_codes(analyst) == {"METALS"}
    with clock.stopped_at(clock.now() + dt.timedelta(hours=26)):
        assert selectors.authorised_codes(analyst) == set()
    services.withdraw_authorisation(authorisation, by=manager, reason="Moved to microbiology")
    assert selectors.authorised_codes(analyst) == set()
    with pytest.raises(Refusal, match="already been withdrawn"):
        services.withdraw_authorisation(authorisation, by=manager, reason="Again")


def test_only_the_manager_authorises_and_only_analysts_for_real_methods(metals, manager, analyst, auditor):
    with pytest.raises(NotAllowed):
        services.authorise([analyst], ["METALS"], by=analyst)
    with pytest.raises(Refusal, match="not an active analyst"):
        services.authorise([auditor], ["METALS"], by=manager)
    with pytest.raises(Refusal, match="no method with the code"):
        services.authorise([analyst], ["METLS"], by=manager)
    with pytest.raises(Refusal, match="already passed"):
        services.authorise([analyst], ["METALS"], by=manager, valid_to=dt.date(2020, 1, 1))
