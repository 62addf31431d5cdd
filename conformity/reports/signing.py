"""PAdES signatures on PDFs. pyHanko is slow to import, so it is loaded on first need."""

# pyHanko's store of certificates has no types.
# mypy: allow-untyped-calls

import warnings
from functools import lru_cache
from io import BytesIO
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from conformity import statements
from conformity.refusal import Refusal
from conformity.reports.models import Certificate
from conformity.trail import clock

if TYPE_CHECKING:
    from pyhanko.sign.signers import Signer


def faults_of(certificate: Certificate | None) -> list[str]:
    """Why it cannot sign now. A laboratory that loaded a certificate must never issue unsigned PDFs unawares."""
    if certificate is None:
        return []
    if not certificate.key_path.is_file():
        return [
            _("The signing certificate's key is missing from the data folder. The administrator must load it again.")
        ]
    return out_of_date(certificate)


def out_of_date(certificate: Certificate) -> list[str]:
    first, last = certificate.valid_from, certificate.valid_to
    if first is None or last is None or first <= clock.now() <= last:
        return []
    sentence = _(
        "The signing certificate is valid only from %(first)s to %(last)s. The administrator must load another."
    )
    return [sentence % {"first": statements.format_date(first), "last": statements.format_date(last)}]


def sign(pdf: bytes, key_and_chain: bytes, *, name: str, reason: str) -> bytes:
    with warnings.catch_warnings():
        # pyHanko imports DSA, which is never used here.
        warnings.filterwarnings("ignore", "DSA is deprecated")
        from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
        from pyhanko.sign import fields, signers
        from pyhanko.sign.general import SigningError

    details = signers.PdfSignatureMetadata(
        field_name="Authorisation", name=name, reason=reason, subfilter=fields.SigSeedSubFilter.PADES
    )
    # The signature holds the chain, in hexadecimal. Without this figure pyHanko signs twice to measure it.
    room = 2 * (len(key_and_chain) + 2048)
    try:
        writer = IncrementalPdfFileWriter(BytesIO(pdf))
        return bytes(signers.sign_pdf(writer, details, _signer(key_and_chain), bytes_reserved=room).getvalue())
    except (SigningError, ValueError, IndexError) as error:
        raise Refusal(
            _("The PDF could not be signed with this certificate: %(cause)s. The administrator must load another.")
            % {"cause": error}
        ) from error


@lru_cache(maxsize=1)
def _signer(key_and_chain: bytes) -> "Signer":
    from pyhanko.keys import load_certs_from_pemder_data, load_private_key_from_pemder_data
    from pyhanko.sign.signers import SimpleSigner
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    key, mark, chain = key_and_chain.partition(b"-----BEGIN CERTIFICATE-----")
    certificates = list(load_certs_from_pemder_data(mark + chain))
    store = SimpleCertificateStore.from_certs(certificates)
    return SimpleSigner(certificates[0], load_private_key_from_pemder_data(key, None), store)
