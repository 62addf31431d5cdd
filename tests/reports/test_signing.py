import datetime as dt
import shutil
import subprocess

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from conformity.refusal import Refusal
from conformity.reports import services
from conformity.reports.models import Certificate
from conformity.trail import clock
from conformity.trail.files import read_file
from tests.fixtures.reports import make_report, text_of


def bundle():
    key, name = rsa.generate_private_key(65537, 2048), x509.Name.from_rfc4514_string("CN=Example Seal")
    now, day = clock.now(), dt.timedelta(days=1)
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    locked = serialization.BestAvailableEncryption(b"right")
    return pkcs12.serialize_key_and_certificates(None, key, certificate.sign(key, hashes.SHA256()), None, locked)


def pdfsig(content, folder):
    if not shutil.which("pdfsig"):
        pytest.skip("no pdfsig: install Poppler")
    (folder / "report.pdf").write_bytes(content)
    return subprocess.run(["pdfsig", "-no-ocsp", folder / "report.pdf"], capture_output=True, text=True).stdout


def test_a_loaded_certificate_signs_the_whole_pdf(client, administrator, reviewed_sample, reviewer, tmp_path):
    client.force_login(administrator)
    for passphrase, status in (("wrong", 200), ("right", 302)):
        given = {"bundle": SimpleUploadedFile("seal.p12", bundle()), "passphrase": passphrase}
        assert client.post(reverse("reports:certificate"), given).status_code == status
    assert Certificate.objects.get().key_path.stat().st_mode & 0o777 == 0o600
    signed = read_file(make_report([reviewed_sample], by=reviewer).pdf)
    verdict = pdfsig(signed, tmp_path)
    assert "Signature is Valid" in verdict and "Total document signed" in verdict and "ETSI.CAdES" in verdict
    assert "Digest Mismatch" in pdfsig(signed.replace(b"Example Laboratory", b"Exemple Laboratory"), tmp_path)


def test_a_self_signed_certificate_is_called_so(administrator, reviewed_sample, reviewer, tmp_path):
    services.make_self_signed(by=administrator)
    report = make_report([reviewed_sample], by=reviewer)
    assert "self-signed certificate" in text_of(report)
    assert "Signature is Valid" in pdfsig(read_file(report.pdf), tmp_path)


def test_no_report_goes_out_unsigned_unawares(administrator, reviewed_sample, reviewer):
    certificate = services.make_self_signed(by=administrator)
    with clock.stopped_at(certificate.valid_to + dt.timedelta(days=1)), pytest.raises(Refusal, match="valid only"):
        make_report([reviewed_sample], by=reviewer)
    certificate.key_path.unlink()
    with pytest.raises(Refusal, match="key is missing"):
        make_report([reviewed_sample], by=reviewer)
    services.remove_certificate(by=administrator)
    assert make_report([reviewed_sample], by=reviewer).certificate == ""
