import zipfile
from io import BytesIO

from django.urls import reverse

from conformity.jobs.runner import run_due
from conformity.reports import services
from conformity.reports.models import Report
from conformity.trail.files import read_file
from tests.fixtures.people import PASSWORD
from tests.fixtures.reports import make_report, text_of


def test_the_password_issues_what_the_page_showed(client, reviewed_sample, reviewer):
    client.force_login(reviewer)
    url = f"{reverse('reports:new')}?order={reviewed_sample.order_id}"
    digest = client.get(url).context["preview"].digest
    sent = {"samples": reviewed_sample.pk, "language": "en", "digest": digest, "authorise": "", "password": PASSWORD}
    assert "password is wrong" in client.post(url, sent | {"password": "wrong"}).text
    assert "no longer as it was previewed" in client.post(url, sent | {"opinion": "Unseen"}).text
    assert not Report.objects.exists()
    page = client.post(url, sent, follow=True)
    report = Report.objects.get()
    assert f"Report {report} is issued" in page.text
    assert client.get(reverse("reports:pdf", args=[report.pk])).getvalue() == read_file(report.pdf)


def test_many_are_issued_zipped_and_mailed(client, reviewed, reviewer, settings, mailoutbox):
    settings.EMAIL_CONFIGURED = True
    reviewed(), reviewed()
    client.force_login(reviewer)
    (row,) = client.get(reverse("reports:ready")).context["rows"]
    client.post(reverse("reports:ready"), {"order": row.mark, "separately": "on", "password": PASSWORD})
    run_due()
    first, second = Report.objects.order_by("pk")
    sent = {"reason": "Mixed up", "password": PASSWORD}
    client.post(reverse("reports:withdraw", args=[second.pk]), sent)
    assert list(client.get(reverse("reports:list"), {"standing": "current"}).context["page"]) == [first]
    archive = zipfile.ZipFile(BytesIO(client.post(reverse("reports:many")).getvalue()))
    assert archive.namelist() == [f"withdrawn/{second}.pdf", f"{first}.pdf"]
    client.post(reverse("reports:many"), {"report": [first.pk, second.pk], "send": ""})
    run_due()
    (message,) = mailoutbox
    assert message.to == ["office@waterworks.example"] == [first.dispatches.get().address]
    assert message.attachments[0].content == read_file(first.pdf) == archive.read(f"{first}.pdf")


def test_a_batch_is_refused_if_an_order_changed_unseen(client, reviewed_sample, reviewer, correct_lead):
    client.force_login(reviewer)
    (row,) = client.get(reverse("reports:ready")).context["rows"]
    correct_lead(reviewed_sample, "20")
    assert "choose again" in client.post(reverse("reports:ready"), {"order": row.mark, "password": PASSWORD}).text


def test_the_public_page_tells_the_standing_and_no_results(client, reviewed_sample, reviewer, settings, correct_lead):
    settings.PUBLIC_URL = "http://lab.example"
    report = make_report([reviewed_sample], by=reviewer)
    url = reverse("reports:verify", args=[report.token])
    assert settings.PUBLIC_URL + url in text_of(report)
    page = client.get(url).text
    assert "is current" in page and report.pdf.sha256 in page
    assert not [secret for secret in ("Lead", "Waterworks", "conforms") if secret in page]
    correct_lead(reviewed_sample, "2")
    amendment = services.authorise_and_issue(services.Draft.amending(report, "Slip"), by=reviewer)
    assert amendment.number in client.get(url).text
    services.withdraw(amendment, by=reviewer, reason="Private reason")
    page = client.get(reverse("reports:verify", args=[amendment.token])).text
    assert "was withdrawn" in page and "Private reason" not in page
    assert client.get(reverse("reports:verify", args=[report.number])).status_code == 404


def test_there_is_no_qr_code_without_a_public_address(report):
    assert "Scan" not in text_of(report) and report.token not in text_of(report)
