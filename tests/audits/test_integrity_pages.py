import io
import zipfile

from django.urls import reverse

from conformity.audits.backup.archive import read_archive
from conformity.audits.models import Backup, EvidencePack, Verification
from conformity.audits.verification.services import verify
from conformity.jobs.models import Job
from conformity.jobs.runner import run_due, start_periodic
from conformity.trail.models import Entry
from conformity.trail.selectors import head
from tests.fixtures.engines import later_engine
from tests.fixtures.integrity import behind_the_back
from tests.fixtures.people import PASSWORD


def test_the_button_verifies_and_the_page_names_what_differs(client, auditor, analyst):
    client.force_login(auditor)
    page = reverse("audits:verification")
    assert "not been verified yet" in client.get(page).text
    assert "is not a checkpoint" in client.post(page, {"checkpoint": "R-2026-0001"}).text
    behind_the_back(f"UPDATE accounts_user SET name = '<b>Forged' WHERE id = {analyst.pk}")
    client.post(page, {"checkpoint": head().hash[:20]})
    run_due()
    assert Verification.objects.get(by=auditor).sought == head().hash[:20]
    assert "Changed outside the application: user “&lt;b&gt;Forged”" in client.get(page).text


def test_the_pages_tell_a_fault_of_the_software_from_altered_records(client, manager, tested_sample, monkeypatch):
    def pages():
        verify()
        return [client.get(page).text for page in ("/", reverse("audits:desk"), reverse("audits:verification"))]

    client.force_login(manager)
    later_engine(monkeypatch, {"lead": 2}, listed=False)
    home, desk, check = pages()
    assert ("fault of the software" in home, "fault of the software" in desk) == (True, True)
    assert ("Faults of the software" in check, "Faults of the records" in check) == (True, False)
    assert ("differ from the audit trail" in home, "earlier backup" in check) == (False, False)

    behind_the_back("UPDATE samples_sample SET verdict = 'pass'")
    home, desk, check = pages()
    assert ("differ from the audit trail" in home, "records were intact" in desk) == (True, False)
    assert ("Faults of the software" in check, "Faults of the records" in check) == (True, True)


def test_the_records_are_verified_once_a_day_unasked(laboratory):
    for _each in range(2):
        start_periodic()
        run_due()
    assert [(each.by, each.passed) for each in Verification.objects.all()] == [(None, True)]


def test_the_page_makes_a_pack_as_a_job_and_hands_it_out(client, auditor, tested_sample):
    client.force_login(auditor)
    page = reverse("audits:evidence")
    assert tested_sample.number in client.get(page, {"sample": tested_sample.number}).text
    assert "There is no sample W-404" in client.post(page, {"sample": "W-404"}).text
    client.post(page, {"sample": tested_sample.number, "first": "2020-01-01"})
    run_due()
    address = reverse("audits:evidence-pack", args=[EvidencePack.objects.get().pk])
    assert address in client.get(page).text
    with zipfile.ZipFile(io.BytesIO(b"".join(client.get(address).streaming_content))) as pack:
        assert tested_sample.number in pack.read("index.html").decode()
    assert Entry.objects.get(action="evidence.written").user == auditor


def test_a_reports_number_stands_for_its_samples_in_a_pack(client, auditor, report, reviewed_sample):
    client.force_login(auditor)
    assert f"?sample={report.number}" in client.get(reverse("audits:report", args=[report.pk])).text
    client.post(reverse("audits:evidence"), {"sample": f"{report.number}\n{reviewed_sample.number}"})
    run_due()
    assert EvidencePack.objects.get().scope == reviewed_sample.number


def test_an_administrator_downloads_a_backup_after_giving_their_password(client, administrator, tmp_path):
    client.force_login(administrator)
    page, given = reverse("audits:backups"), dict.fromkeys(["passphrase", "again"], "four long words")
    assert "password is wrong" in client.post(page, given | {"password": "wrong"}).text
    assert "passphrases differ" in client.post(page, given | {"password": PASSWORD, "again": "other"}).text
    response = client.post(page, given | {"password": PASSWORD})
    (tmp_path / "backup").write_bytes(b"".join(response.streaming_content))
    with read_archive(tmp_path / "backup", "four long words") as (contents, _members):
        assert contents.checkpoint == Backup.objects.get(is_encrypted=True).checkpoint
    assert (head().action, head().user, Job.objects.count()) == ("backup.made", administrator, 0)
