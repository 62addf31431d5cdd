"""The certificate that signs the PDFs. Its key is kept beside the installation's other keys, never in the database."""

import datetime as dt
from collections.abc import Sequence
from functools import partial

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID
from django.db import transaction
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, require
from conformity.refusal import Refusal
from conformity.reports import actions, signing
from conformity.reports.models import Certificate
from conformity.trail import clock, steps
from conformity.trail.disk import written_whole

SHORTEST_RSA_KEY = 2048
SELF_SIGNED_LASTS = dt.timedelta(days=5 * 365)
#: X.509 allows a common name of 64 bytes.
NAME_BYTES = 64 - len(" (self-signed)")


def load_certificate(bundle: bytes, passphrase: str, *, by: User) -> Certificate:
    """From a PKCS #12 file, as certification authorities hand them out."""
    require(by, Can.ADMINISTER)
    try:
        key, own, chain = pkcs12.load_key_and_certificates(bundle, passphrase.encode() or None)
    except (ValueError, UnsupportedAlgorithm) as error:
        raise Refusal(_("The file is not a .p12 or .pfx file, or the passphrase is wrong. Check both.")) from error
    if key is None or own is None:
        raise Refusal(_("The file must hold both the certificate and its private key. Export it again with the key."))
    is_strong = isinstance(key, ec.EllipticCurvePrivateKey) or (
        isinstance(key, rsa.RSAPrivateKey) and key.key_size >= SHORTEST_RSA_KEY
    )
    if not is_strong or not _may_sign(own):
        raise Refusal(
            _("This certificate cannot sign documents. Ask for one for digital signatures, with an EC or RSA-2048 key.")
        )
    return _keep(key, [own, *chain], by)


def make_self_signed(*, by: User) -> Certificate:
    """It shows that a PDF was not altered, but no authority vouches for who signed it."""
    require(by, Can.ADMINISTER)
    key = ec.generate_private_key(ec.SECP256R1())
    laboratory = Laboratory.get().name.encode()[:NAME_BYTES].decode(errors="ignore")
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, f"{laboratory} (self-signed)")])
    first = clock.now() - dt.timedelta(days=1)
    usage = x509.KeyUsage(True, True, False, False, False, False, False, False, False)
    builder = x509.CertificateBuilder(
        name, name, key.public_key(), x509.random_serial_number(), first, first + SELF_SIGNED_LASTS
    )
    return _keep(key, [builder.add_extension(usage, critical=True).sign(key, hashes.SHA256())], by)


def remove_certificate(*, by: User) -> None:
    """Reports that were signed stay signed."""
    require(by, Can.ADMINISTER)
    with steps.step(actions.CERTIFICATE_REMOVED, by=by):
        if Certificate.in_use():
            _replace_with(Certificate(by=by, at=clock.now()))


def _may_sign(certificate: x509.Certificate) -> bool:
    try:
        usage = certificate.extensions.get_extension_for_class(x509.KeyUsage).value
    except x509.ExtensionNotFound:
        return True
    return usage.digital_signature or usage.content_commitment


def _keep(key: PrivateKeyTypes, chain: Sequence[x509.Certificate], by: User) -> Certificate:
    own = chain[0]
    certificate = Certificate(
        fingerprint=own.fingerprint(hashes.SHA256()).hex(),
        subject=_plain_name(own.subject),
        issuer=_plain_name(own.issuer),
        is_self_signed=own.subject == own.issuer,
        valid_from=own.not_valid_before_utc,
        valid_to=own.not_valid_after_utc,
        by=by,
        at=clock.now(),
    )
    if faults := signing.out_of_date(certificate):
        raise Refusal(*faults)
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    with steps.step(actions.CERTIFICATE_LOADED, by=by):
        _replace_with(certificate)
        certificate.key_path.parent.mkdir(mode=0o700, exist_ok=True)
        with written_whole(certificate.key_path) as file:
            file.write(secret + b"".join(each.public_bytes(pem) for each in chain))
    return certificate


def _replace_with(certificate: Certificate) -> None:
    former = Certificate.in_use()
    certificate.save()
    if former and former.fingerprint != certificate.fingerprint:
        transaction.on_commit(partial(former.key_path.unlink, missing_ok=True))


def _plain_name(name: x509.Name) -> str:
    common = name.get_attributes_for_oid(NameOID.COMMON_NAME)
    return (str(common[0].value) if common else name.rfc4514_string())[:500]
