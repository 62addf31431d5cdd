import datetime as dt
import json
import threading

import pytest
from django.db import connection

from conformity.audits.backup import making, tables
from conformity.audits.backup.archive import read_archive
from conformity.audits.selectors import backup_warning, last_backup
from conformity.trail import clock
from conformity.trail.files import store_file
from conformity.trail.selectors import head
from labcompliance.cli import main
from tests.fixtures.people import make_user
from tests.fixtures.processes import free_port, wait_until

ADD_A_RESULT = """
from conformity.accounts.models import User
from conformity.samples import services
from conformity.samples.models import Sample
analyst, order = User.objects.get(username="analyst"), Sample.objects.get().order
given = services.Particulars(subject="drinking-water", description="Tap water", requested=["lead"])
(sample,) = services.register_samples(order, [given], by=analyst)
services.record_results([services.ResultInput(sample, "lead", "3.0")], by=analyst)
print(Sample.objects.count(), analyst.password[:4])
"""


@pytest.fixture(params=["sqlite", "postgresql"])
def elsewhere(request, tmp_path):
    """The variables of an installation with nothing in it."""
    url = request.getfixturevalue("empty_postgresql") if request.param == "postgresql" else ""
    return {"LABCOMPLIANCE_DATA": str(tmp_path / "elsewhere"), "DATABASE_URL": url}


def succeeds(done):
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def works_on(processes, checkpoint, **variables):
    assert succeeds(processes.run("shell", "-v0", "-c", ADD_A_RESULT, **variables)).split() == ["2", "md5$"]
    assert "Verdicts replayed: 3." in succeeds(processes.run("verify", "--checkpoint", checkpoint, **variables))


def test_a_backup_is_of_one_moment_while_people_work(transactional_db, analyst, tmp_path, monkeypatch):
    stored, before, honest = store_file("scan.pdf", b"kept"), head().hash, tables.describe_tables

    def work():
        make_user("meanwhile")
        connection.close()

    def with_a_colleague():
        colleague = threading.Thread(target=work)
        colleague.start()
        colleague.join(20)
        assert not colleague.is_alive()
        return honest()

    monkeypatch.setattr(tables, "describe_tables", with_a_colleague)
    making.back_up(tmp_path / "backup")
    with read_archive(tmp_path / "backup") as (contents, members):
        found = {name: content.read() for name, content in members}
    assert contents.checkpoint == before == last_backup().checkpoint
    assert len(json.loads(found["database/accounts_user/0.json"])) == 1
    assert found[f"files/{stored.sha256[:2]}/{stored.sha256}"] == b"kept"
    assert "keys/secret-key" in found
    assert (tmp_path / "backup").stat().st_mode & 0o077 == 0


def test_the_home_page_warns_of_no_backup_and_of_one_a_week_old(laboratory, tmp_path):
    assert "No backup" in backup_warning()
    making.back_up(tmp_path / "backup")
    for days, warned in ((6, False), (7, True)):
        with clock.stopped_at(clock.now() + dt.timedelta(days)):
            assert ("more than a week old" in backup_warning()) is warned


def test_a_backup_that_cannot_be_made_says_why_and_loses_nothing(laboratory, tmp_path, settings, capsys, monkeypatch):
    (tmp_path / "taken").write_text("something else")
    for path in (tmp_path / "taken", tmp_path, tmp_path / "no" / "folder", settings.DATA_FOLDER / "keys" / "backup"):
        assert main(["backup", str(path)]) == 2
    assert main(["backup", "--encrypt", str(tmp_path / "new")]) == 2
    monkeypatch.setenv("LABCOMPLIANCE_PASSPHRASE", "short")
    assert main(["backup", str(tmp_path / "new")]) == 2
    assert "too short" in capsys.readouterr().err
    assert [each.read_text() for each in tmp_path.iterdir()] == ["something else"]
    assert last_backup() is None


@pytest.mark.slow
def test_a_restored_laboratory_verifies_and_works_on(processes, report, elsewhere, tmp_path, settings):
    path, folder, secret = tmp_path / "backup", tmp_path / "elsewhere", {"LABCOMPLIANCE_PASSPHRASE": "four long words"}
    succeeds(processes.run("backup", path, **secret))
    (tmp_path / "cut").write_bytes(path.read_bytes()[:-20])
    assert "needs a passphrase" in processes.run("restore", path, **elsewhere).stderr
    assert "Nothing was restored" in processes.run("restore", tmp_path / "cut", **elsewhere, **secret).stderr
    assert list(folder.iterdir()) == []

    succeeds(processes.run("restore", path, **elsewhere, **secret))
    key = folder / "keys" / "secret-key"
    assert (key.read_text(), key.stat().st_mode & 0o077) == (settings.SECRET_KEY, 0)
    assert "is not empty" in processes.run("restore", path, **elsewhere, **secret).stderr
    taken = processes.run("restore", path, LABCOMPLIANCE_DATA=str(tmp_path / "third"), **secret)
    assert (taken.returncode, "is not empty" in taken.stderr) == (2, True)
    works_on(processes, report.checkpoint, **elsewhere)


@pytest.mark.slow
@pytest.mark.sqlite_only  # It works in `elsewhere`, so a run on PostgreSQL would only repeat it.
def test_serve_backs_up_once_before_it_migrates_and_that_backup_restores(processes, report, elsewhere, tmp_path):
    succeeds(processes.run("backup", tmp_path / "backup"))
    succeeds(processes.run("restore", tmp_path / "backup", **elsewhere))
    succeeds(processes.run("migrate", "audits", "zero", **elsewhere))
    servers = [processes.start("serve", "--port", free_port(), **elsewhere) for _each in range(2)]
    for number, server in enumerate(servers):
        log = tmp_path / f"process-{number}.log"
        wait_until(lambda log=log, server=server: "Ctrl+C" in log.read_text() or server.poll() is not None)
        assert server.poll() is None
        processes.kill(server)
    (older,) = (tmp_path / "elsewhere" / "backups").iterdir()
    with read_archive(older) as (contents, _members):
        assert "audits" not in {app for app, _name in contents.migrations}
    later = {"LABCOMPLIANCE_DATA": str(tmp_path / "later"), "DATABASE_URL": ""}
    succeeds(processes.run("restore", older, **later))
    works_on(processes, report.checkpoint, **later)


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_a_laboratory_moves_to_postgresql_and_works_on(processes, report, empty_postgresql, tmp_path):
    small = {"LABCOMPLIANCE_DATA": str(tmp_path / "small"), "DATABASE_URL": ""}
    succeeds(processes.run("backup", tmp_path / "backup"))
    succeeds(processes.run("restore", tmp_path / "backup", **small))
    assert "postgres://user" in processes.run("move", "mysql://host/name", **small).stderr
    succeeds(processes.run("move", empty_postgresql, **small))
    again = processes.run("move", empty_postgresql, **small)
    assert (again.returncode, "is not empty" in again.stderr) == (2, True)
    works_on(processes, report.checkpoint, **small | {"DATABASE_URL": empty_postgresql})
