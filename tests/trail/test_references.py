"""Both databases refuse a broken reference."""

from importlib import import_module

import pytest
from django.apps import apps
from django.db import IntegrityError, connection, transaction

from conformity.samples.models import Evaluation, Result
from conformity.trail.models import Item

REFERENCES = [
    pytest.param(model, field, id=f"{model.__name__}.{field.name}")
    for model in (Result, Evaluation, Item)
    for field in model._meta.concrete_fields
    if field.many_to_one
]


def execute(statement):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)
        connection.check_constraints()


def copy_of_a_row(model, **changes):
    changes = {"replicate": "99"} | changes
    columns = [field.column for field in model._meta.concrete_fields if not field.primary_key]
    names, values = (
        ", ".join(f'"{each}"' for each in columns),
        ", ".join(changes.get(each, f'"{each}"') for each in columns),
    )
    return f"INSERT INTO {model._meta.db_table} ({names}) SELECT {values} FROM {model._meta.db_table} LIMIT 1"


@pytest.mark.parametrize(("model", "field"), REFERENCES)
def test_a_row_cannot_refer_to_nothing(tested_sample, model, field):
    with pytest.raises(IntegrityError, match=field.column):
        execute(copy_of_a_row(model, **{field.column: "987654"}))
    count = model.objects.count()
    execute(copy_of_a_row(model))
    assert model.objects.count() == count + 1


@pytest.mark.parametrize("change", ["DELETE FROM catalog_limit", "UPDATE catalog_limit SET id = id + 987654"])
def test_a_limit_that_was_applied_cannot_be_taken_away_but_another_can(tested_sample, change):
    applied = "(SELECT limit_id FROM samples_evaluation WHERE limit_id IS NOT NULL)"
    with pytest.raises(IntegrityError, match="limit_id"):
        execute(f"{change} WHERE id IN {applied}")
    execute(f"{change} WHERE id NOT IN {applied}")


@pytest.mark.postgresql_only
@pytest.mark.parametrize("is_broken", [False, True])
def test_the_keys_that_release_0_1_0_dropped_come_back(tested_sample, is_broken):
    """Even where someone has broken a reference meanwhile, so that `verify` can run and name it."""
    execute("SET CONSTRAINTS ALL IMMEDIATE")
    with connection.cursor() as cursor:
        for model, field in (each.values for each in REFERENCES):
            table = model._meta.db_table
            for name, found in connection.introspection.get_constraints(cursor, table).items():
                if found["foreign_key"] and found["columns"] == [field.column]:
                    cursor.execute(f'ALTER TABLE {table} DROP CONSTRAINT "{name}"')
    if is_broken:
        execute(copy_of_a_row(Evaluation, limit_id="987654"))
    with connection.schema_editor() as editor:
        import_module("conformity.samples.migrations.0002_plain_keys").restore_foreign_keys(apps, editor)
    for model, field in (each.values for each in REFERENCES):
        with pytest.raises(IntegrityError, match=field.column):
            execute(copy_of_a_row(model, replicate="98", **{field.column: "456789"}))
