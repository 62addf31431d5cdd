import datetime as dt

import pytest
from django.db import transaction

from conformity import engine
from conformity.catalog import selectors, services
from conformity.catalog.comparison import compare
from conformity.catalog.models import Limit, Specification, State
from conformity.clients.models import Client
from conformity.refusal import NotAllowed, Refusal
from tests.fixtures.catalog import make_specification
from tests.fixtures.people import at_once

LEAD = {"parameter": "lead", "upper": "5", "unit": "µg/l"}


def verdict(specification, name, value, unit):
    measurement = engine.Measurement(name, engine.parse_value(value), unit)
    built = selectors.engine_specification(specification)
    return engine.judge_sample([measurement], built, catalog=selectors.engine_catalog()).judgements[0].verdict


def test_limits_keep_their_digits_and_strictness(manager):
    specification = make_specification(manager, [{"parameter": "Olovo", "upper": "<0,10", "unit": "mg/l"}])
    assert specification.limits.get().upper == "<0.10"
    assert verdict(specification, "Pb", "99", "µg/l") == "pass"
    assert verdict(specification, "Pb", "100", "µg/l") == "fail"


def test_each_engine_limit_leads_back_to_its_row(limits):
    built, rows = selectors.specification_with_rows(limits)
    assert [Limit.objects.get(pk=rows[limit]).parameter.slug for limit in built.limits] == ["lead", "ph"]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ({"parameter": "Leed", "upper": "1"}, "has no parameter “Leed”"),
        ({"parameter": "NO2", "upper": "1"}, "can mean several parameters"),
        ({"parameter": "lead", "lower": "2", "upper": "1"}, "No value lies between"),
        ({"parameter": "lead"}, "There is no limit"),
        ({"parameter": "lead", "upper": "1", "unit": "x" * 61}, "Unit: Ensure"),
        ({"parameter": "lead", "upper": "1", "sum_of": "zinc + Koper"}, "has no parameter “Koper”"),
    ],
)
def test_a_faulty_row_is_refused_and_nothing_is_saved(manager, row, reason):
    with pytest.raises(Refusal, match=reason):
        make_specification(manager, [{"parameter": "zinc", "upper": "1"}, row])
    assert not Specification.objects.filter(code="TEST-SPEC").exists()


def test_nothing_changes_a_specification_in_force(limits, manager):
    stale, row = Specification.objects.get(pk=limits.pk), limits.limits.first()
    stale.state, row.upper = State.DRAFT, "99"
    draft = Specification.objects.get(code="eu-ambient-air-2008-50")
    attempts = [
        stale.save,
        limits.delete,
        row.save,
        row.delete,
        lambda: Specification.objects.filter(pk=limits.pk).update(title="Other"),
        lambda: limits.limits.update(upper="99"),
        lambda: limits.limits.all().delete(),
        lambda: Limit.objects.bulk_update([row], ["upper"]),
        lambda: Limit.objects.bulk_create([Limit(specification=limits, parameter=row.parameter, upper="1")]),
        lambda: draft.limits.update(specification=limits),
        lambda: services.save_specification(stale, by=manager),
        lambda: services.save_limit(limits, LEAD, by=manager),
        lambda: services.remove_limit(row, by=manager),
        lambda: services.discard_draft(limits, by=manager),
        lambda: services.put_specification_in_force(limits, by=manager),
    ]
    for attempt in attempts:
        with pytest.raises(Refusal, match="no longer a draft"), transaction.atomic():
            attempt()
    assert [each.upper for each in limits.limits.all()] == ["10", "9.5"]


def test_a_new_version_supersedes_the_old_one_which_still_judges_as_it_did(limits, manager):
    second = services.new_version(limits, by=manager)
    assert (second.version, second.confirmed_by, second.limits.count()) == (2, None, 2)
    services.save_specification(second, [LEAD], by=manager)
    assert list(selectors.specifications_for()) == [limits]

    services.put_specification_in_force(second, by=manager)

    assert list(selectors.specifications_for()) == [second]
    assert second.versions()[1].state == State.SUPERSEDED
    assert (verdict(limits, "lead", "7", "µg/l"), verdict(second, "lead", "7", "µg/l")) == ("pass", "fail")


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([], "no limits yet"),
        ([LEAD, LEAD | {"upper": "10"}], "Lead has two limits"),
        ([LEAD | {"valid_to": "2030-01-01"}, LEAD | {"valid_from": "2030-01-01"}], "Lead has two limits"),
    ],
)
def test_a_draft_that_could_not_decide_is_not_put_in_force(manager, rows, reason):
    with pytest.raises(Refusal, match=reason):
        make_specification(manager, rows)


def test_a_template_is_neither_put_in_force_nor_discarded_nor_copied_for_nobody(library, manager):
    template = Specification.objects.get(code="uredba-5-2016")
    with pytest.raises(Refusal, match="never put in force"):
        services.put_specification_in_force(template, by=manager)
    with pytest.raises(Refusal, match="cannot be discarded"):
        services.discard_draft(template, by=manager)
    with pytest.raises(Refusal, match="Choose the client"):
        services.copy_specification(template, by=manager, code="P", title="Permit")


def test_a_clients_specification_is_offered_to_that_client_alone(manager):
    owner, other = (Client.objects.create(code=code, name=f"Example {code}") for code in "AB")
    permit = make_specification(manager, [LEAD], client=owner)
    assert list(selectors.specifications_for(owner)) == [permit]
    assert not selectors.specifications_for(other) and not selectors.specifications_for()
    assert services.copy_specification(permit, by=manager, code="COPY", title="Copy").client == owner
    second = services.new_version(permit, by=manager)
    second.client = None
    with pytest.raises(Refusal, match="stays with the same client"):
        services.save_specification(second, by=manager)


def test_codes_tie_versions_together(limits, manager):
    with pytest.raises(Refusal, match="is taken"):
        services.copy_specification(limits, by=manager, code="test-spec", title="Twin")
    second = services.new_version(limits, by=manager)
    second.code = "OTHER"
    with pytest.raises(Refusal, match="keeps the code"):
        services.save_specification(second, by=manager)


def test_a_rule_cannot_be_both_prescribed_and_forbidden(manager):
    with pytest.raises(Refusal, match="both prescribed and forbidden"):
        make_specification(manager, [LEAD], prescribed_rule="non-critical", forbidden_rules=["guarded-rejection"])


def test_withdrawing_needs_a_reason_and_happens_once(limits, manager):
    with pytest.raises(Refusal, match="Give the reason"):
        services.withdraw(limits, by=manager, reason=" ")
    services.withdraw(limits, by=manager, reason="Repealed")
    assert not selectors.specifications_for()
    with pytest.raises(Refusal, match="is not in force"):
        services.withdraw(limits, by=manager, reason="Repealed")


def test_only_the_quality_manager_keeps_specifications(limits, analyst):
    for attempt in (
        lambda: services.new_version(limits, by=analyst),
        lambda: services.save_specification(limits, by=analyst),
        lambda: services.save_limit(limits, LEAD, by=analyst),
        lambda: services.remove_limit(limits.limits.first(), by=analyst),
        lambda: services.copy_specification(limits, by=analyst, code="C", title="C"),
        lambda: services.put_specification_in_force(limits, by=analyst),
        lambda: services.discard_draft(limits, by=analyst),
        lambda: services.withdraw(limits, by=analyst, reason="None"),
    ):
        with pytest.raises(NotAllowed, match="quality manager"):
            attempt()


def test_the_comparison_finds_what_changed_was_added_and_was_removed(manager):
    zinc, boron = {"parameter": "zinc", "upper": "3"}, {"parameter": "boron", "upper": "0.1"}
    first = make_specification(manager, [LEAD, zinc, boron, {"parameter": "ph", "lower": "6.5"}])
    second = services.new_version(first, by=manager)
    second.legal_reference = "Act 2"
    rows = [
        zinc,
        boron | {"upper": "0.10"},
        LEAD | {"valid_to": dt.date(2030, 1, 1)},
        {"parameter": "iron", "upper": "2"},
    ]
    services.save_specification(second, rows, by=manager)

    found = compare(first, second)

    assert found.details == [("Legal reference", "", "Act 2")]
    assert {limit.parameter: changes for limit, changes in found.changed} == {
        "Boron": [("Upper limit", "0.1", "0.10")],
        "Lead": [("Valid to", "", "2030-01-01")],
    }
    assert [each.parameter for each in found.added] == ["Iron"]
    assert [each.requirement for each in found.removed] == ["≥\xa06.5"]
    assert found.unchanged == 1


def test_of_two_people_who_begin_or_confirm_a_version_at_once_one_is_told(transactional_db, limits, manager):
    def both(service, pk):
        outcomes = at_once(*[lambda: service(Specification.objects.get(pk=pk), by=manager)] * 2)
        return [str(each) for each in outcomes if isinstance(each, Refusal)]

    (refusal,) = both(services.new_version, limits.pk)
    assert "already being worked on" in refusal
    (refusal,) = both(services.put_specification_in_force, limits.versions().first().pk)
    assert "no longer a draft" in refusal
    assert [each.state for each in limits.versions()] == [State.IN_FORCE, State.SUPERSEDED]
