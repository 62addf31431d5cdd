import pkgutil
from pathlib import Path

import pytest
from django.core.management.commands.flush import Command as Flush
from django.db import connection
from django.utils import timezone, translation
from hypothesis import HealthCheck, settings

from conformity.language.compiler import compile_catalogs
from conformity.trail.schema import triggers_lifted

pytest.register_assert_rewrite("tests.fixtures")
pytest_plugins = [
    f"tests.fixtures.{module.name}" for module in pkgutil.iter_modules([str(Path(__file__).parent / "fixtures")])
]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
compile_catalogs()
# Django empties the tables after a test that commits, which the append-only triggers would refuse.
Flush.handle = triggers_lifted()(Flush.handle)


@pytest.fixture(autouse=True)
def _english_and_utc():
    """A request leaves its language and time zone active in the thread."""
    yield
    translation.activate("en")
    timezone.deactivate()


def pytest_addoption(parser):
    parser.addoption(
        "--no-skips", action="store_true", help="fail a test that would skip for lack of a tool or service"
    )


DATABASES = {"sqlite_only": "sqlite", "postgresql_only": "postgresql"}


def pytest_configure(config):
    for marker, vendor in DATABASES.items():
        config.addinivalue_line("markers", f"{marker}: deselected unless the database is {vendor}")


def pytest_collection_modifyitems(config, items):
    """A test that suits one database is no part of the other's run, so a skip always means a missing tool."""
    others = {marker for marker, vendor in DATABASES.items() if vendor != connection.vendor}
    unsuited = [item for item in items if any(map(item.get_closest_marker, others))]
    items[:] = [item for item in items if item not in unsuited]
    config.hook.pytest_deselected(items=unsuited)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"This test may not be skipped here. {report.longrepr[-1]}"
    return report
