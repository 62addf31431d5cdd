import pytest

from conformity.catalog.models import DecisionRule
from conformity.catalog.services import save_procedure
from tests.fixtures.catalog import approve, make_specification
from tests.fixtures.contracts import make_agreement
from tests.fixtures.snapshots import shared_fixture

LIMITS = [
    {"parameter": "lead", "upper": "10", "unit": "µg/l"},
    {"parameter": "cadmium", "upper": "5.0", "unit": "µg/l"},
]


@shared_fixture
def procedure(draft_procedure, manager, reviewer):
    """It offers every shipped rule."""
    save_procedure(draft_procedure, offered=list(DecisionRule.objects.all()), by=manager)
    return approve(draft_procedure, manager, reviewer)


@shared_fixture
def limits(manager, procedure):
    return make_specification(manager, LIMITS, forbidden_rules=["guarded-rejection"])


@shared_fixture
def draft_agreement(customer, limits, manager):
    """On two limits only, which keeps these tests quick."""
    return make_agreement(customer, limits, by=manager, rule="non-binary", code="WATER", in_force=False)


@pytest.fixture
def public(settings):
    settings.PUBLIC_URL = "https://laboratory.example"
