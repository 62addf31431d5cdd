"""What the other tests take on trust from tests/fixtures/."""

from pathlib import Path

import pytest

from conformity.accounts.models import Laboratory, User
from conformity.catalog.models import Parameter
from tests.fixtures.databases import DECIDED_BY_THE_DATABASE
from tests.fixtures.integrity import faults_found
from tests.fixtures.samples import enter, make_sample, verdicts


@pytest.mark.parametrize("turn", ["first", "second"])
def test_a_test_inherits_no_change_to_shared_records_objects_or_files(report, order, analyst, turn):
    assert faults_found() == []
    assert analyst.name == User.objects.get(pk=analyst.pk).name == "Test Analyst"
    another = make_sample(order, by=analyst, requested=["lead"])
    enter(another, {"lead": "1.0"}, by=analyst)
    assert (order.samples.count(), verdicts(another)) == (2, {"lead": "pass"})

    analyst.name = f"Renamed in the {turn} turn"
    analyst.save()
    report.pdf.path.write_bytes(b"spoilt")


def test_a_test_gets_only_the_records_that_it_asks_for(analyst):
    assert (Laboratory.objects.count(), User.objects.get(), Parameter.objects.count()) == (1, analyst, 0)


def test_every_path_that_is_listed_for_postgresql_exists():
    listed = [path for paths in DECIDED_BY_THE_DATABASE.values() for path in paths]
    assert [path for path in listed if not (Path(__file__).parent / path).exists()] == []
