"""A copy of the source gains a result's field and a stage, as docs/architecture.md says to add them.

The field must reach every way in and out, and all that the releases stored must still verify.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from django.db import connection

from tests.promises.test_stored import RELEASES, Installation, ReleasedFolder, assert_verifies

ROOT = Path(__file__).parents[2]
pytestmark = [pytest.mark.slow, pytest.mark.database_matters]

#: Each file, with a line of it and what is put after that line. The migration is the fifth file.
NEW_FIELD = {
    "assessment/fields.py": (
        "DECLARED = (\n",
        '    Field("dilution", "Dilution", "razblaženje", parse=engine.parse_number, is_needed_by=bool),\n',
    ),
    "engine/measurements.py": ("    accredited: bool = True\n", "    dilution: Decimal | None = None\n"),
    "engine/forms/form_2.py": ('{"accredited": (bool, True)', ', "dilution": (Decimal, None)'),
    "samples/models/results.py": (
        '    oxygen = models.TextField(_("oxygen, per cent"), blank=True)\n',
        "    dilution = models.TextField(blank=True)\n",
    ),
}
#: One more, which every stored result fills from a column that it has already.
FIELD_OF_OLD_RESULTS = {
    "engine/measurements.py": ("    accredited: bool = True\n", '    origin: str = ""\n'),
    "engine/forms/form_2.py": ('{"accredited": (bool, True)', ', "origin": (str, "")'),
    "samples/models/results.py": ("            accredited=self.accredited,\n", "            origin=self.origin,\n"),
}
NEW_STAGE = """
PLACE = 5


def correct(reading, measurement, target):
    return reading._replace(number=reading.number * measurement.dilution) if measurement.dilution else reading
"""
AGREE = """
from conformity.accounts.models import User
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import make_agreement, make_client

manager = User.objects.get(username="manager")
limits = make_specification(manager, [{"parameter": "lead", "upper": "10", "unit": "µg/l"}])
make_agreement(make_client(manager), limits, by=manager, code="GROWN")
"""
USE_THE_FIELD = """
import csv, json
from django.test import Client
from django.urls import reverse
from conformity.accounts.models import User
from conformity.api.services import make_token
from conformity.samples.models import Result

analyst, result = User.objects.get(username="analyst"), Result.objects.get(sample__number="DILUTED")
browser = Client(headers={"host": "localhost"})
browser.force_login(analyst)
api = Client(headers={"host": "localhost", "authorization": f"Bearer {make_token('Example', by=analyst)}"})
key, sample = f"{result.sample_id}-{result.parameter_id}-1", result.sample
found = {"imported": [result.dilution, sample.verdict]}
found["grid"] = f'name="{key}-dilution" value="20"' in browser.get(reverse("samples:grid", args=[sample.pk])).text
form = browser.get(reverse("samples:result", args=[sample.pk, "lead", 1]))
found["form"] = 'name="dilution" value="20"' in form.text
exported = browser.get(reverse("samples:export"), {"rows": "results", "q": "DILUTED"}).getvalue().decode()
found["export"] = next(csv.DictReader(exported.splitlines()))["Dilution"]
typed = {"row": key, f"{key}-seen": result.pk, f"{key}-text": "2", f"{key}-dilution": "30"}
browser.post(reverse("samples:grid", args=[sample.pk]), typed | {"reason": "Slip", "save": ""})
result = Result.objects.current().get(sample=sample)
found["typed"] = result.dilution
sent = api.post(f"/api/v1/results/{result.pk}/correct/", {"dilution": "2", "reason": "Slip"}, "application/json")
sample.refresh_from_db()
found["sent"] = [sent.json()["dilution"], sample.verdict]
print(json.dumps(found))
"""


@pytest.fixture
def grown(tmp_path, monkeypatch):
    source = tmp_path / "source"
    for name in ("conformity", "labcompliance", "templates", "tests"):
        shutil.copytree(ROOT / name, source / name)
    shutil.copy(ROOT / "pyproject.toml", source)
    for name, (line, added) in [*NEW_FIELD.items(), *FIELD_OF_OLD_RESULTS.items()]:
        path = source / "conformity" / name
        text = path.read_text("utf-8")
        assert line in text, name
        path.write_text(text.replace(line, line + added), "utf-8")
    form = source / "conformity/engine/forms/form_2.py"
    form.write_text("from decimal import Decimal\n" + form.read_text("utf-8"), "utf-8")
    (source / "conformity/engine/correcting/dilution.py").write_text(NEW_STAGE)
    monkeypatch.chdir(source)
    monkeypatch.setenv("PYTHONPATH", str(source))
    Installation(tmp_path / "scratch").run("makemigrations", "samples")
    return source


@pytest.fixture
def installation(request, tmp_path):
    def make(name):
        url = request.getfixturevalue("empty_postgresql") if connection.vendor == "postgresql" else ""
        return Installation(tmp_path / name, url)

    return make


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_records_verify_and_take_the_new_field(release, grown, installation, tmp_path):
    released, laboratory = ReleasedFolder(tmp_path / "released", release), installation("restored")
    released.run("backup", tmp_path / "backup")
    laboratory.run("restore", tmp_path / "backup")
    assert_verifies(laboratory, released)
    assert "The check passed" in laboratory.run("verify", release / "evidence.zip")

    # 2 µg/l of lead, diluted 20 times, is 40 against a limit of 10. Diluted twice, it is 4.
    (tmp_path / "results.csv").write_text("sample,parameter,result,unit,razblaženje\nDILUTED,lead,2,µg/l,20", "utf-8")
    laboratory.run("shell", "-v0", "-c", AGREE)
    laboratory.run("import", tmp_path / "results.csv", "--agreement", "GROWN", "--user", "analyst")
    assert json.loads(laboratory.run("shell", "-v0", "-c", USE_THE_FIELD)) == {
        "imported": ["20", "fail"],
        **{"grid": True, "form": True, "export": "20", "typed": "30"},
        "sent": ["2", "pass"],
    }
    assert laboratory.run("verify").endswith("The check passed: the records are intact.\n")


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_backup_restores(release, grown, installation):
    laboratory = installation("restored")
    laboratory.run("restore", release / "encrypted.backup")
    assert "The check passed" in laboratory.run("verify")


@pytest.mark.sqlite_only
def test_the_corpus_gets_the_same_answers(grown):
    tests = ["tests/promises/test_corpus.py", "tests/engine/test_storage.py", "-k", "not covers_every"]
    done = subprocess.run([sys.executable, "-m", "pytest", "-q", *tests], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
