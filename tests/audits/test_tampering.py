"""Every kind of record is changed, deleted and inserted by raw SQL, and `verify` must name each."""

import datetime as dt
import itertools

import pytest
from django.db import DatabaseError, connection, models, transaction

from conformity.audits.verification.database import check_database
from conformity.catalog import services as catalog
from conformity.catalog.models import DecisionRule, Panel
from conformity.samples import services
from conformity.samples.models import Result
from conformity.trail import clock, steps
from conformity.trail.schema import drop_triggers
from conformity.trail.snapshots import kind_of, record_models
from tests.fixtures.integrity import behind_the_back, faults_found


def filler(field):
    if field.related_model is DecisionRule:
        return DecisionRule.objects.get(text="simple")  # one that the agreement may use
    if field.is_relation:
        return field.related_model._base_manager.order_by("-pk").first()
    kinds = {
        models.DateTimeField: clock.now(),
        models.DateField: dt.date(2026, 1, 1),
        models.BooleanField: False,
        models.IntegerField: 1,
        models.JSONField: {},
    }
    return next((value for kind, value in kinds.items() if isinstance(field, kind)), (field.flatchoices or ["x"])[0][0])


@pytest.fixture
def every_kind(report, tested_sample, analyst, manager):
    """A report with all behind it, and one logged row of each kind that this left empty, future kinds too."""
    services.correct_result(Result.objects.first(), by=analyst, reason="Typing slip", text="9.3")
    catalog.save_panel(Panel(name="Metals", subject="drinking-water"), ["lead"], by=manager)
    for model in record_models():
        if not model._base_manager.exists():
            needed = [each for each in model._meta.concrete_fields if not (each.primary_key or each.has_default())]
            for optional in (False, True):
                row = model(**{each.name: filler(each) for each in needed if optional or not each.null})
                try:
                    # Past the record's own guards, which would refuse a new row of an approved procedure.
                    with steps.step("record.added") as step:
                        models.Model.save(row)
                        step.added(model, [row.pk])
                    break
                except DatabaseError:
                    assert not optional, f"give this test a {kind_of(model)}"


def run(statement):
    """Whether the table's own constraints let it through."""
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)
    except DatabaseError:
        return False
    return True


def tracked(model):
    return [each for each in model._meta.concrete_fields if each.name not in model.untracked and not each.primary_key]


def other_values(field):
    column = f'"{field.column}"'
    if isinstance(field, models.DateField):
        return ["'2001-02-03 04:05:06'" if isinstance(field, models.DateTimeField) else "'2001-02-03'"]
    if isinstance(field, models.BooleanField):
        return [f"NOT {column}"]
    if isinstance(field, models.JSONField):
        return ["'[\"forged\"]'"]
    if isinstance(field, models.CharField | models.TextField):
        return ["'?'"]
    return [f"coalesce({column}, 0) + 9000"]


def change(model, pk):
    statements = (
        f'UPDATE {model._meta.db_table} SET "{field.column}" = {value} WHERE id = {pk}'
        for field in sorted(tracked(model), key=lambda each: each.is_relation)
        for value in other_values(field)
    )
    assert any(map(run, statements)), model
    return pk


def delete(model, pk):
    assert run(f"DELETE FROM {model._meta.db_table} WHERE id = {pk}")
    return pk


def insert(model, pk):
    """A copy of a row, with as few columns altered as its constraints need."""
    fields = [each for each in model._meta.concrete_fields if not each.primary_key]
    unique = {each.name for each in fields if each.unique and not each.null}
    together = [name for each in model._meta.constraints for name in getattr(each, "fields", ())]
    for count in range(3):
        for more in itertools.combinations(
            dict.fromkeys([*together, *(each.name for each in fields if each.unique)]), count
        ):
            values = [other_values(each)[0] if each.name in {*unique, *more} else f'"{each.column}"' for each in fields]
            table, columns = model._meta.db_table, ", ".join(f'"{each.column}"' for each in fields)
            if run(
                f"INSERT INTO {table} (id, {columns}) SELECT 9000, {', '.join(values)} FROM {table} WHERE id = {pk}"
            ):
                return 9000
    assert kind_of(model) == "accounts.laboratory", "only this table refuses any second row"
    return None


def named_after(tamper, fault_type, chosen):
    with transaction.atomic():
        drop_triggers()
        expected = {
            (fault_type, kind_of(each), tamper(each, each._base_manager.order_by("pk").last().pk)) for each in chosen
        }
        findings = check_database()
        assert all(each.message for each in findings.faults)
        found = {(each.type, each.kind, each.record_id) for each in findings.faults}
        transaction.set_rollback(True)
    assert {each for each in expected if each[2]} <= found
    return {each for each in found if each[0] in ("edited", "removed", "inserted")} - expected


TAMPERINGS = [(change, "edited"), (delete, "removed"), (insert, "inserted")]


def test_every_kind_of_record_is_named_and_no_other(every_kind):
    assert faults_found() == []
    assert len(record_models()) > 35
    for tamper, fault_type in TAMPERINGS:
        # An agreement's and a panel's lists of other records are part of them.
        assert {kind for _type, kind, _pk in named_after(tamper, fault_type, record_models())} <= {"catalog.panel"}


@pytest.mark.slow
@pytest.mark.parametrize(("tamper", "fault_type"), TAMPERINGS)
def test_every_kind_of_record_is_named_when_it_is_the_only_one(every_kind, tamper, fault_type):
    for model in record_models():
        assert {kind for _type, kind, _pk in named_after(tamper, fault_type, [model])} <= {"catalog.panel"}


def test_a_changed_list_of_other_records_is_named(library, manager):
    panel = Panel(name="Metals", subject="drinking-water")
    catalog.save_panel(panel, ["lead"], by=manager)
    behind_the_back("DELETE FROM catalog_panel_parameters")
    assert faults_found() == [("edited", "catalog.panel", panel.pk)]


def garbage():
    anywhere = [
        ("samples.result", "value", "'nine'"),
        ("samples.result", "uncertainty", "'1e999999999999999999999'"),
        ("samples.evaluation", "inputs", "'{'"),
        ("samples.evaluation", "judged", "'x'"),
        ("samples.sampleverdict", "evaluation_ids", "'7'"),
        ("samples.samplerevision", "requested", "'{\"a\": 1}'"),
        ("catalog.limit", "upper", "'ten'"),
        ("catalog.decisionrule", "text", "'no-such-rule' || id"),
        ("accounts.laboratory", "time_zone", "'Nowhere/At_All'"),
        ("trail.storedfile", "sha256", "''"),
        ("trail.entry", "details", "'{'"),
    ]
    if connection.vendor == "postgresql":
        return [*anywhere, ("samples.result", "entered_at", "'infinity'"), ("trail.entry", "at", "'infinity'")]
    return [
        *anywhere,
        ("samples.result", "entered_at", "'2026-13-45 99:00:00'"),
        ("samples.result", "measured_at", "'yesterday'"),
        ("samples.result", "oxygen_corrected", "2"),
        ("samples.result", "text", "CAST(x'ff' AS TEXT)"),
        ("samples.result", "value", "x'00ff'"),
        ("samples.result", "magnitude", "'much'"),
        ("samples.result", "replicate", "'first'"),
        ("catalog.parameter", "name_en", "CAST(x'ff' AS TEXT)"),
        ("trail.entry", "at", "'2026-13-45 99:00:00'"),
        ("trail.entry", "hash", "CAST(x'ff' AS TEXT) || number"),
    ]


def test_values_that_no_longer_parse_are_named_like_any_other_change(tested_sample):
    for kind, column, value in garbage():
        with transaction.atomic():
            behind_the_back(f'UPDATE {kind.replace(".", "_")} SET "{column}" = {value}')
            findings = check_database()
            assert ("edited", kind) in {(each.type, each.kind) for each in findings.faults}, (kind, column)
            assert all(each.message for each in findings.faults)
            transaction.set_rollback(True)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("UPDATE trail_entry SET reason = 'forged' WHERE number = 2", ("edited", "trail.entry", 2)),
        ("UPDATE trail_item SET \"before\" = '', \"after\" = '' WHERE entry_id = 2", ("edited", "trail.entry", 2)),
        ("DELETE FROM trail_item WHERE entry_id = 2", ("edited", "trail.entry", 2)),
        ("DELETE FROM trail_entry WHERE number = 2", ("removed", "trail.entry", 2)),
        ("DELETE FROM trail_entry WHERE number = 3", ("removed", "trail.entry", 3)),
        (
            "INSERT INTO trail_entry SELECT 4, form, at, actor, channel, action, reason, details, salt, digest, hash, "
            "'forged', user_id FROM trail_entry WHERE number = 3",
            ("edited", "trail.entry", 4),
        ),
        (
            'INSERT INTO trail_item (entry_id, kind, record_id, previous, digest, "before", "after") '
            "VALUES (3, 'samples.result', 1, '', 'forged', '', '')",
            ("edited", "trail.entry", 3),
        ),
    ],
)
def test_the_trail_itself_is_guarded(analyst, manager, statement, expected):
    with transaction.atomic():
        drop_triggers()
        assert run(statement)
        assert expected in faults_found()
        transaction.set_rollback(True)
