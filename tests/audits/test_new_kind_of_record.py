"""A kind of record that only these tests know is found by what it declares."""

import datetime as dt
import zipfile

import pytest
from django.apps import apps
from django.core import checks
from django.db import connection, models
from django.urls import reverse

from conformity.audits.evidence.checking import check_pack
from conformity.audits.evidence.scope import Scope
from conformity.audits.evidence.writing import write_pack
from conformity.audits.retention import Retention
from conformity.audits.tracing.trace import Trace
from conformity.contracts.services import register_order
from conformity.samples.selectors import history_of
from conformity.trail.files import store_file
from conformity.trail.records import AppendOnlyRecord
from conformity.trail.selectors import head
from tests.fixtures.contracts import make_client
from tests.fixtures.samples import make_sample

TAKEN_AT = dt.datetime(2090, 5, 17, 12, tzinfo=dt.UTC)


@pytest.fixture
def declare():
    """Makes the model of a sample's photograph, and takes it out of Django's registry after the test."""

    def model_with(**declarations):
        fields = {
            "sample": models.ForeignKey("samples.Sample", models.PROTECT, related_name="+"),
            "picture": models.ForeignKey("trail.StoredFile", models.PROTECT, related_name="+"),
            "taken_at": models.DateTimeField(default=TAKEN_AT),
        }
        return type("Photograph", (AppendOnlyRecord,), {"__module__": "conformity.samples"} | fields | declarations)

    yield model_with
    del apps.all_models["samples"]["photograph"]
    apps.clear_cache()


@pytest.fixture
def photograph(declare, tested_sample):
    model = declare(belongs_to="sample", dated_by="taken_at")
    # SQLite's schema editor cannot be entered inside the test's transaction, whose end drops the table.
    editor = connection.schema_editor()
    editor.deferred_sql = []
    editor.create_model(model)
    return model.objects.create(sample=tested_sample, picture=store_file("seal.jpg", b"a broken seal"))


def pack_of(sample, folder):
    write_pack(folder / "pack.zip", Scope([sample.number]))
    assert check_pack(folder / "pack.zip").faults == []
    with zipfile.ZipFile(folder / "pack.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_it_is_in_the_pack_of_its_sample_with_its_file(photograph, tmp_path):
    content = pack_of(photograph.sample, tmp_path)
    assert f"records/samples.photograph/{photograph.pk}.json" in content
    assert b"a broken seal" in content.values()


def test_it_is_not_in_the_pack_of_another_sample_of_the_order(photograph, analyst, tmp_path):
    content = pack_of(make_sample(photograph.sample.order, by=analyst), tmp_path)
    assert not any("photograph" in name for name in content)
    assert f"records/samples.sample/{photograph.sample_id}.json" not in content


def test_its_file_is_kept_back_if_another_client_has_a_share_in_it(photograph, manager, analyst, tmp_path):
    order = register_order(make_client(manager, "OTHER"), by=analyst, statement_requested=False)
    type(photograph).objects.create(sample=make_sample(order, by=analyst), picture=photograph.picture)
    content = pack_of(photograph.sample, tmp_path)
    assert [name for name in content if "photograph" in name] == [f"records/samples.photograph/{photograph.pk}.json"]
    assert b"a broken seal" not in content.values()


def test_it_starts_its_orders_retention_anew(photograph):
    assert Retention().holding_of(photograph.sample.order).last_activity == dt.date(2090, 5, 17)


def test_it_is_in_the_trails_filter_and_in_the_history_of_its_sample(photograph, client, auditor):
    added, sample = head(), photograph.sample
    assert added.items.get().kind == "samples.photograph"
    client.force_login(auditor)
    assert added in client.get(reverse("audits:trail"), {"name": sample.number}).context["page"]
    assert added in client.get(reverse("admin:samples_sample_history", args=[sample.pk])).context["page"]
    assert added in history_of(sample)
    assert photograph in Trace(sample).own_records


@pytest.mark.parametrize(
    ("declarations", "errors"),
    [
        ({}, ["trail.E001"]),
        ({"belongs_to": "taken_at"}, ["trail.E001"]),
        ({"belongs_to": "sample"}, ["trail.E002"]),
        ({"belongs_to": "sample", "dated_by": "at"}, ["trail.E002"]),
        ({"belongs_to": "sample", "dated_by": None}, []),
        ({"belongs_to": None}, []),
    ],
)
def test_a_record_must_say_what_it_belongs_to_and_what_dates_it(declare, declarations, errors):
    declare(**declarations)
    assert [each.id for each in checks.run_checks(tags=[checks.Tags.models])] == errors
