import pytest

from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import make_point
from tests.fixtures.samples import enter, make_sample
from tests.fixtures.snapshots import shared_fixture

LEAD = {"parameter": "lead", "upper": "10", "unit": "µg/l", "allowed_exceedances": "1"}


@shared_fixture
def drinking_water(library, manager):
    """Two limits in place of the whole act, which keeps these tests quick."""
    limits = [LEAD, {"parameter": "cadmium", "upper": "5.0", "unit": "µg/l"}]
    return make_specification(manager, limits, forbidden_rules=["guarded-rejection"])


@shared_fixture
def tap(customer, manager):
    return make_point(customer, manager)


@pytest.fixture
def measure(order, metals, tap, analyst):
    """Registers a sample from the tap for each lead result. The method's U is 15 %."""

    def record(*texts, order=order, **particulars):
        samples = [make_sample(order, by=analyst, requested=["lead"], **{"point": tap} | particulars) for _ in texts]
        for sample, text in zip(samples, texts, strict=True):
            enter(sample, {"lead": text}, by=analyst)
        return samples

    return record


@pytest.fixture
def history(measure):
    """Against 10 µg/l under the non-binary rule: three passes, then one of each other verdict."""
    return measure("<0.5", "5.0", "8.0", "9.2", "10.5", "12.5")
