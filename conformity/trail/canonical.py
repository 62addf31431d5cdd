"""The canonical forms that digests are taken of. Needs no Django, so an evidence pack is checked with the same code.

A form never changes once released: a new one gets a new ``FORM``. Empty values are left out of a record's form,
so a migration that adds a column with an empty default changes no digest.
"""

import datetime as dt
import hashlib
import json
from collections.abc import Iterable

from conformity.documents import Json

FORM = 1
GENESIS = "0" * 64


def _plain(value: object) -> str:
    if isinstance(value, dt.datetime):
        return value.astimezone(dt.UTC).isoformat(timespec="microseconds")
    return str(value)


to_text = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":"), default=_plain).encode


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def record_text(values: Iterable[tuple[str, object]]) -> str:
    """A record's columns, without those that are empty. Zero is not empty."""
    return to_text({name: value for name, value in values if value or (value == 0 and value is not False)})


def item_salt(entry_salt: str, kind: str, record_id: int) -> str:
    """Showing one item's salt gives away no other's, so a hidden record cannot be guessed from its digest."""
    return digest(f"{entry_salt}\n{kind}\n{record_id}")


def item_digest(salt: str, kind: str, record_id: int, previous: str, current: str) -> str:
    """Stands for one covered record, so that an entry can be proven without showing the others."""
    return digest(f"{salt}\n{kind}\n{record_id}\n{previous}\n{current}")


def item_digests(entry_salt: str, items: Iterable[tuple[str, int, str, str]]) -> list[str]:
    """Each item is its kind, its record's id, and the digests before and after."""
    return [item_digest(item_salt(entry_salt, kind, pk), kind, pk, before, after) for kind, pk, before, after in items]


def entry_text(header: Json, digests: Iterable[str]) -> str:
    return to_text({**header, "items": digest("".join(digests))})


def entry_digest(header: Json, digests: Iterable[str]) -> str:
    return digest(entry_text(header, digests))


def link(previous_hash: str, content_digest: str) -> str:
    return digest(previous_hash + content_digest)
