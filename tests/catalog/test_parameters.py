from decimal import Decimal

import pytest

from conformity.catalog import selectors, services
from conformity.catalog.models import Panel, Parameter
from conformity.refusal import Refusal
from tests.catalog.pages import text_of, url


def test_a_parameters_slug_never_changes(library):
    lead = Parameter.objects.get(slug="lead")
    lead.slug = "plumbum"
    for attempt in (lead.save, lambda: Parameter.objects.filter(slug="lead").update(slug="plumbum")):
        with pytest.raises(Refusal, match="never changes"):
            attempt()


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({}, "at least one language"),
        ({"name_en": "Examplium", "aliases": "olovo"}, "already stands for Lead"),
        ({"name_en": "Examplium", "cas": "7439-92-2"}, "not a valid CAS number"),
        ({"name_en": "Examplium", "factor": "2"}, "needs both"),
        ({"name_en": "Examplium", "factor": "1/0"}, "above zero"),
    ],
)
def test_a_parameter_that_would_mislead_is_refused(library, manager, fields, reason):
    with pytest.raises(Refusal, match=reason):
        services.save_parameter(Parameter(slug="examplium", **fields), by=manager)


def test_a_parameter_added_by_hand_reaches_the_engine(desk):
    target = Parameter.objects.get(slug="sulphate")
    typed = {"slug": "sulphate-as-s", "name_sr_latn": "Sulfati kao S", "kind": "quantity", "factor": "96,06/32,06"}
    assert desk.post(url("parameter_add"), typed | {"converts_to": target.pk}).status_code == 302
    (conversion,) = selectors.engine_catalog().find("sulfati kao s").conversions
    assert (conversion.parameter, conversion.numerator) == ("sulphate", Decimal("96.06"))


@pytest.mark.parametrize(
    ("typed", "first"),
    [*((each, "Lead") for each in ("Pb", "olow", "ОЛОВО", "7439-92-1")), ("NOx", "Nitrogen oxides as NO2")],
)
def test_a_parameter_is_found_by_any_spelling(desk, typed, first):
    query = {"term": typed, "app_label": "catalog", "model_name": "limit", "field_name": "parameter"}
    assert desk.get("/admin/autocomplete/", query).json()["results"][0]["text"] == first


def test_a_panel_names_parameters_that_are_ordered_together(desk, manager):
    chosen = Parameter.objects.filter(slug__in=["lead", "zinc"])
    desk.post(url("panel_add"), {"name": "Metals", "parameters": [each.pk for each in chosen], "is_active": "on"})
    assert set(Panel.objects.get().parameters.all()) == set(chosen)
    assert "Metals - 2" in text_of(desk.get(url("panel_changelist"))).replace("–", "-")
    with pytest.raises(Refusal, match="at least one parameter"):
        services.save_panel(Panel(name="Empty"), [], by=manager)
