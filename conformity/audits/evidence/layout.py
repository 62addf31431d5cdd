"""Where things lie in a pack. Needs no Django. Later versions must go on reading every ``FORM`` ever released."""

import hashlib
import re

FORM = 1
DESCRIPTION = "pack.json"
MANIFEST = "manifest.txt"
SIGNATURE = "manifest.sig"
PUBLIC_KEY = "public-key.pem"
CHAIN = "trail/chain.txt"
#: Stands for the digest of a record that did not exist.
NONE = "-"


def record_path(kind: str, record_id: int | str, entry: int | None = None) -> str:
    """With ``entry``, an earlier state of the record: as that entry left it."""
    return f"records/{kind}/{record_id}{f'.entry-{entry}' if entry else ''}.json"


def entry_path(number: int | str, part: str = "json") -> str:
    return f"trail/{number}.{part}"


def file_path(stored_id: int, name: str) -> str:
    plain = re.sub(r"[^\w.-]", "_", name)[-80:].rstrip(".")
    return f"files/{stored_id}-{plain}"


def fingerprint_of(public_key: bytes) -> str:
    return hashlib.sha256(public_key).hexdigest()
