"""Both databases refuse a broken reference."""

import pytest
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
