"""What was stored with a release opens, whole, in this one. `scripts/keep_release.py` makes the files."""

import os
import sqlite3
import subprocess
import sys
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

RELEASES = sorted(Path(__file__).with_name("stored").iterdir())
pytestmark = [pytest.mark.sqlite_only, pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)]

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


@pytest.fixture
def run(tmp_path):
    variables = {
        "LABCOMPLIANCE_DATA": str(tmp_path),
        "DJANGO_SETTINGS_MODULE": "labcompliance.settings",
        "LABCOMPLIANCE_PASSPHRASE": "a fictional laboratory",
    }

    def run(*arguments):
        command = [sys.executable, "-m", "labcompliance", *arguments]
        done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def ask(folder, query):
    with closing(sqlite3.connect(folder / "labcompliance.sqlite3")) as database:
        return database.execute(query).fetchone()[0]


def test_its_data_folder_migrates_verifies_and_opens(release, run, tmp_path):
    with tarfile.open(release / "data.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    checkpoint = ask(tmp_path, "SELECT hash FROM trail_entry ORDER BY number DESC")
    verdicts = ask(tmp_path, "SELECT count(*) FROM samples_evaluation")
    run("migrate")
    verified = run("verify", "--checkpoint", checkpoint)
    assert f"Verdicts replayed: {verdicts}." in verified
    assert "judged otherwise" not in verified
    assert run("shell", "-v0", "-c", OPEN_EVERY_SAMPLE_AND_REPORT).split() == ["200"]


@pytest.mark.slow
def test_its_backup_restores(release, run, tmp_path):
    run("restore", release / "encrypted.backup")
    assert "The check passed" in run("verify")
    assert ask(tmp_path, "SELECT name FROM accounts_laboratory") == "Demo Testing Laboratory"


def test_its_evidence_pack_verifies(release, run):
    assert "The check passed" in run("verify", release / "evidence.zip")
