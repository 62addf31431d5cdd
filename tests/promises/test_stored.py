"""What was stored with a release opens, whole, in this one. `scripts/keep_release.py` makes the files.

Each test opens it on the kind of database that the tests are running on.
"""

import os
import sqlite3
import subprocess
import sys
import tarfile
from contextlib import closing
from pathlib import Path

import pytest
from django.db import connection

RELEASES = sorted(Path(__file__).with_name("stored").iterdir())
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)

OPEN_EVERY_SAMPLE_AND_REPORT = """
from django.test import Client
from django.urls import reverse
from conformity.accounts.models import User
from conformity.reports.models import Report
from conformity.samples.models import Sample
browser = Client(headers={"host": "localhost"})
browser.force_login(User.objects.get(username="auditor"))
pages = [reverse(page, args=[each.pk]) for model, page in [(Sample, "samples:detail"), (Report, "reports:detail")]
         for each in model.objects.all()]
print(*{browser.get(page).status_code for page in pages})
"""
NAME_THE_LABORATORY = """
from django.db import connection
from conformity.accounts.models import Laboratory
print(connection.vendor, Laboratory.get().name)
"""


class Installation:
    """A data folder and its database, which is the folder's own SQLite file unless one is named."""

    def __init__(self, folder, database_url=""):
        self.folder, self.database_url = folder, database_url

    def run(self, *arguments):
        variables = {
            "LABCOMPLIANCE_DATA": str(self.folder),
            "DATABASE_URL": self.database_url,
            "DJANGO_SETTINGS_MODULE": "labcompliance.settings",
            "LABCOMPLIANCE_PASSPHRASE": "a fictional laboratory",
        }
        command = [sys.executable, "-m", "labcompliance", *arguments]
        done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout


class ReleasedFolder(Installation):
    """What it holds is read before this version has touched it."""

    def __init__(self, folder, release):
        super().__init__(folder)
        with tarfile.open(release / "data.tar.xz") as archive:
            archive.extractall(folder, filter="data")
        with closing(sqlite3.connect(folder / "labcompliance.sqlite3")) as database:
            (self.checkpoint,) = database.execute("SELECT hash FROM trail_entry ORDER BY number DESC").fetchone()
            (self.verdicts,) = database.execute("SELECT count(*) FROM samples_evaluation").fetchone()


@pytest.fixture
def released(release, tmp_path):
    return ReleasedFolder(tmp_path / "released", release)


@pytest.fixture
def empty(request, tmp_path):
    url = request.getfixturevalue("empty_postgresql") if connection.vendor == "postgresql" else ""
    return Installation(tmp_path / "empty", url)


def assert_verifies(installation, released):
    verified = installation.run("verify", "--checkpoint", released.checkpoint)
    assert f"Verdicts replayed: {released.verdicts}." in verified
    assert "judged otherwise" not in verified


def assert_opens(installation):
    assert installation.run("shell", "-v0", "-c", OPEN_EVERY_SAMPLE_AND_REPORT).split() == ["200"]


@pytest.mark.sqlite_only
def test_its_data_folder_migrates_verifies_and_opens(released):
    released.run("migrate")
    assert_verifies(released, released)
    assert_opens(released)


@pytest.mark.postgresql_only
def test_its_records_migrate_verify_and_open_in_postgresql(released, empty, tmp_path):
    """A backup is restored into the tables of its own release, so the later migrations meet its rows there."""
    released.run("backup", tmp_path / "backup")
    empty.run("restore", tmp_path / "backup")
    assert_verifies(empty, released)
    assert_opens(empty)


@pytest.mark.postgresql_only
def test_its_data_folder_moves_to_postgresql_and_verifies(released, empty_postgresql):
    released.run("migrate")
    released.run("move", empty_postgresql)
    assert_verifies(Installation(released.folder, empty_postgresql), released)


@pytest.mark.slow
def test_its_backup_restores(release, empty):
    empty.run("restore", release / "encrypted.backup")
    assert "The check passed" in empty.run("verify")
    found = empty.run("shell", "-v0", "-c", NAME_THE_LABORATORY)
    assert found.strip() == f"{connection.vendor} Demo Testing Laboratory"


def test_its_evidence_pack_verifies(release, empty):
    assert "The check passed" in empty.run("verify", release / "evidence.zip")
