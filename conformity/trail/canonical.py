"""The canonical forms that digests are taken of. Needs no Django, so an evidence pack is checked with the same code.

A form never changes once released: a new one gets a new ``FORM``. Empty values are left out of a record's form,
so a migration that adds a column with an empty default changes no digest.
"""

import datetime as dt
import hashlib
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from json.encoder import encode_basestring
from typing import Any

FORM = 1
GENESIS = "0" * 64


def _plain(value: object) -> str:
    if isinstance(value, dt.datetime):
        return value.astimezone(dt.UTC).isoformat(timespec="microseconds")
    return str(value)


to_text = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":"), default=_plain).encode
# What ``to_text`` does with the commonest values, by a shorter way.
_WRITERS: dict[type, Callable[[Any], str]] = {str: encode_basestring, int: repr, bool: lambda _true: "true"}
# Not numbers, nor what can hold them: 1, 1.0 and True are equal.
_ALIKE_IF_EQUAL = (str, type(None), dt.datetime)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def record_texts(columns: Mapping[str, Sequence[Any]]) -> list[str]:
    """For each row, ``to_text`` of its values that are not empty. Going by columns is several times faster."""
    members = [_members(name, columns[name]) for name in sorted(columns)]
    return [f"{{{''.join(row)[1:]}}}" for row in zip(*members, strict=True)]


def _members(name: str, values: Sequence[Any]) -> list[str]:
    key = f",{to_text(name)}:"
    alike = values and type(values[0]) in _ALIKE_IF_EQUAL and values.count(values[0]) == len(values)
    members = [
        key + _WRITERS.get(type(each), to_text)(each) if each or (each is not False and each == 0) else ""
        for each in (values[:1] if alike else values)
    ]
    return members * len(values) if alike else members


def item_salt(entry_salt: str, kind: str, record_id: int) -> str:
    """Showing one item's salt gives away no other's, so a hidden record cannot be guessed from its digest."""
    return digest(f"{entry_salt}\n{kind}\n{record_id}")


def item_digest(salt: str, kind: str, record_id: int, previous: str, current: str) -> str:
    """Stands for one covered record, so that an entry can be proven without showing the others."""
    return digest(f"{salt}\n{kind}\n{record_id}\n{previous}\n{current}")


def item_digests(entry_salt: str, items: Iterable[Sequence[Any]]) -> list[str]:
    """Each item begins with its kind, its record's id, and the record's digests before and after."""
    return [item_digest(item_salt(entry_salt, item[0], item[1]), *item[:4]) for item in items]


def entry_text(header: dict[str, Any], digests: Iterable[str]) -> str:
    return to_text({**header, "items": digest("".join(digests))})


def entry_digest(header: dict[str, Any], digests: Iterable[str]) -> str:
    return digest(entry_text(header, digests))


def link(previous_hash: str, content_digest: str) -> str:
    return digest(previous_hash + content_digest)
