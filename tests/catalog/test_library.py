from decimal import Decimal

import pytest
from django.utils import translation

from conformity import library as shipped
from conformity.accounts.set_up import laboratory_set_up
from conformity.catalog import selectors, services
from conformity.catalog.models import DecisionRule, Parameter, Specification, State
from conformity.engine import NAMED_RULES
from conformity.trail.models import Entry


def test_stored_records_give_the_engine_what_was_shipped(library):
    assert {each.slug: each for each in selectors.engine_catalog()} == {
        each.slug: each for each in shipped.shipped_catalog()
    }
    for name in shipped.ACTS:
        assert selectors.engine_specification(Specification.objects.get(code=name)) == shipped.shipped_specification(
            name
        )
    assert set(NAMED_RULES) < set(DecisionRule.objects.values_list("text", flat=True))


def test_shipped_specifications_are_drafts_with_source_and_cautions_until_confirmed(library, manager):
    assert not selectors.specifications_for()
    for specification in Specification.objects.all():
        assert specification.state == State.DRAFT
        assert specification.source and specification.local_cautions
        if not specification.is_template:
            services.put_specification_in_force(specification, by=manager, checked_against="Example Gazette 7")
            assert (specification.confirmed_by, specification.confirmed_against) == (manager, "Example Gazette 7")
    assert selectors.specifications_for().count() == 7


def test_setting_the_laboratory_up_loads_the_library(administrator):
    laboratory_set_up.send(None, by=administrator)
    assert Specification.objects.count() == len(shipped.ACTS)


def test_shipped_texts_follow_the_readers_language(library):
    specification = Specification.objects.get(code="eu-drinking-water-2020-2184")
    with translation.override("pl"):
        assert str(Parameter.objects.get(slug="lead")) == "Ołów"
        assert specification.local_title.startswith("Woda")


@pytest.mark.parametrize(
    ("subject", "rule"),
    [
        ("waste-gas", "uredba-5-2016"),
        ("groundwater", "guarded-rejection"),
        ("food", "simple"),
        ("unheard-of", "simple"),
    ],
)
def test_the_first_procedure_has_the_shipped_defaults(draft_procedure, subject, rule):
    assert selectors.default_rule(draft_procedure, subject).text == rule
    assert draft_procedure.retention_years == 4


def test_loading_again_keeps_edits_and_does_not_bring_back_what_was_discarded(library, manager):
    lead = Parameter.objects.get(slug="lead")
    lead.name_en = "Lead, total"
    services.save_parameter(lead, by=manager)
    air = Specification.objects.get(code="eu-ambient-air-2008-50")
    services.save_specification(air, [{"parameter": "benzene", "upper": "3.4", "unit": "µg/m3"}], by=manager)
    services.discard_draft(Specification.objects.get(code="us-drinking-water-40-cfr-141"), by=manager)
    entries = Entry.objects.count()

    services.load_library()

    assert Entry.objects.count() == entries
    assert Parameter.objects.get(slug="lead").name_en == "Lead, total"
    assert [limit.upper for limit in selectors.engine_specification(air).limits] == [Decimal("3.4")]
    assert not Specification.objects.filter(code="us-drinking-water-40-cfr-141").exists()


def test_the_engines_objects_cost_one_query_each_and_are_reused(drinking_water, django_assert_num_queries):
    first = selectors.engine_catalog(), selectors.engine_specification(drinking_water)
    with django_assert_num_queries(2):
        assert selectors.engine_catalog() is first[0]
        assert selectors.engine_specification(drinking_water) is first[1]


def test_a_change_that_this_process_never_heard_of_is_seen_at_once(library):
    assert selectors.engine_catalog().find("plumbum nigrum") is None
    Parameter._base_manager.filter(slug="lead").update(aliases="Plumbum nigrum")
    assert selectors.engine_catalog().find("plumbum nigrum").slug == "lead"
