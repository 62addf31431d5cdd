"""The installation's Ed25519 key, which signs the manifests of evidence packs."""

from pathlib import Path

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.conf import settings
from django.utils.translation import gettext as _

from conformity.audits import actions
from conformity.audits.evidence.layout import fingerprint_of
from conformity.refusal import Refusal
from conformity.trail import steps
from conformity.trail.disk import written_whole


def _path() -> Path:
    return Path(settings.DATA_FOLDER, "keys", "evidence.pem")


def signing_key() -> Ed25519PrivateKey:
    """Made on first use, inside a step so that processes agree on one."""
    if not _path().exists():
        with steps.step(actions.KEY_MADE) as step:
            if not _path().exists():
                key = Ed25519PrivateKey.generate()
                step.details["fingerprint"] = fingerprint_of(public_key(key))
                step.write(always=True)
                form = (serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
                _path().parent.mkdir(mode=0o700, exist_ok=True)
                with written_whole(_path()) as file:
                    file.write(key.private_bytes(*form))
    try:
        loaded = serialization.load_pem_private_key(_path().read_bytes(), None)
    except (ValueError, TypeError):
        loaded = None
    if not isinstance(loaded, Ed25519PrivateKey):
        raise Refusal(_("The key %(file)s is damaged. Put it back from a backup.") % {"file": _path()})
    return loaded


def public_key(key: Ed25519PrivateKey) -> bytes:
    return key.public_key().public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo)


def installation_fingerprint() -> str:
    """Nothing until the first pack has been written."""
    return fingerprint_of(public_key(signing_key())) if _path().exists() else ""
