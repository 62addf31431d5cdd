import pkgutil
from pathlib import Path

import pytest
from django.core.management.commands.flush import Command as Flush
from django.utils import timezone, translation
from hypothesis import HealthCheck, settings

from conformity.language.compiler import compile_catalogs
from tests.triggers import triggers_lifted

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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"This test may not be skipped here. {report.longrepr[-1]}"
    return report
