import pytest

from tests.fixtures.catalog import make_specification
from tests.fixtures.snapshots import shared_fixture


@pytest.fixture
def desk(client, manager, library):
    """The quality manager's browser."""
    client.force_login(manager)
    return client


@shared_fixture
def limits(manager):
    rows = [{"parameter": "lead", "upper": "10", "unit": "µg/l"}, {"parameter": "ph", "lower": "6.5", "upper": "9.5"}]
    return make_specification(manager, rows)
