"""A column of a limit is declared once, and whatever reads, stores or shows limits follows."""

import dataclasses

import pytest
from django.urls import reverse

from conformity import engine, library, tables
from conformity.api.resources.specifications import LimitSerializer
from conformity.catalog import selectors, services
from conformity.catalog.comparison import compare
from conformity.catalog.limit_texts import describe
from conformity.catalog.models import Limit, Specification
from conformity.library import COLUMNS

#: As an export writes them. Between them they fill every column of the first release.
ROWS = [
    {
        "parameter": "lead",
        "name": "Olovo",
        "cas": "7439-92-1",
        "kind": "quantity",
        "lower": ">0.50",
        "upper": "<10.0",
        "unit": "mg/Nm3",
        "condition": "zone 3, night",
        "condition_parts": "zone 3; night",
        "tier": "upper exposure action value",
        "valid_from": "2026-01-31",
        "valid_to": "2036-01-11",
        "reference_oxygen": "0",
        "allowed_exceedances": "0",
        "max_uncertainty_percent": "25",
        "max_uncertainty": "0.20",
        "binding": "action",
        "reference": "Annex I",
        "remark": "Our own.",
    },
    {"parameter": "legionella", "text": "absent", "kind": "qualitative"},
    {"parameter": "nitrate-nitrite-index", "upper": "1", "sum_of": "nitrate/50 [mg/l] + 2*nitrite [mg/l]"},
    {"parameter": "pesticides-total", "upper": "0.5", "sum_of_class": "pesticide", "censored_members": "half"},
    {"parameter": "pesticide-individual", "upper": "0.1", "each_of_class": "pesticide"},
]


@pytest.fixture
def draft(manager, library):
    return services.save_specification(Specification(code="all", title="All", subject="other"), ROWS, by=manager)


def test_the_engine_the_declaration_and_the_model_have_the_same_columns():
    attributes = {field.name for field in dataclasses.fields(engine.Limit)} - {"lower_strict", "upper_strict"}
    fields = {field.name for field in Limit._meta.fields} - {"id", "specification"}
    assert attributes == set(COLUMNS) == fields


def test_the_model_takes_each_columns_label_and_choices():
    for name, column in COLUMNS.items():
        field = Limit._meta.get_field(name)
        assert (field.verbose_name, dict(field.choices or ())) == (column.label, getattr(column, "labels", {}))


def test_a_row_stored_before_a_column_existed_has_the_engines_default():
    assert Limit().to_engine("lead") == engine.Limit("lead")


def test_every_cell_survives_the_database_an_export_and_an_import(draft):
    exported = tables.csv_bytes(*library.specification_table(selectors.engine_specification(draft)))
    read = library.read_specification(exported, "all.csv").specification
    for row, limit in zip(ROWS, read.limits, strict=True):
        assert row.items() <= library.limit_to_row(limit).items()


def test_the_form_and_the_api_have_every_column_but_those_that_are_worked_out(desk, draft):
    form = desk.get(reverse("admin:catalog_limit_change", args=[draft.limits.first().pk])).context["adminform"].form
    assert COLUMNS.keys() - form.fields.keys() == {"cas", "kind"}
    assert COLUMNS.keys() - LimitSerializer().fields.keys() == {"cas", "kind", "condition_parts"}


def test_a_comparison_gives_each_kind_of_cell_in_words(draft, manager):
    copy = services.copy_specification(draft, by=manager, code="copy", title="All")
    changes = {"upper": "<10", "valid_to": "", "allowed_exceedances": "3", "binding": "indicator"}
    services.save_specification(copy, [ROWS[0] | changes, *ROWS[1:]], by=manager)
    [(_limit, changed)] = compare(draft, copy).changed
    assert changed == [
        ("Upper limit", "<10.0", "<10"),
        ("Valid to", "2036-01-11", ""),
        ("Exceedances allowed a year", "0", "3"),
        ("Legal force", "action value", "indicator value"),
    ]


def test_a_column_with_no_wording_of_its_own_is_shown_by_its_label():
    limit = library.limit_from_row({"parameter": "lead", "upper": "1", "allowed_exceedances": "35"})
    assert describe(limit, library.shipped_catalog()).notes == ("Exceedances allowed a year: 35",)


def test_no_header_stands_for_two_columns():
    spelt = [", ".join([name, *column.headers.values()]).lower().split(", ") for name, column in COLUMNS.items()]
    headers = [header for each in spelt for header in set(each)]
    assert len(headers) == len(set(headers))
