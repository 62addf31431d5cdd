"""The canonical forms that digests are taken of. Needs no Django, so an evidence pack is checked with the same code.

A form never changes once released: a new one gets a new ``FORM``. Empty values are left out of a record's form,
so a migration that adds a column with an empty default changes no digest.
"""

import datetime as dt
import hashlib
import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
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
_WRITERS: dict[type, Callable[[Any], str]] = {
    str: encode_basestring,
    int: repr,
    float: lambda number: repr(number) if math.isfinite(number) else to_text(number),
}
# Within one of these types, equal values are written alike. Not so 0.0 and -0.0, nor 1 and True.
_ALIKE_IF_EQUAL = {str, int, bool, dt.date, dt.datetime}


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def digests_of(texts: Iterable[str]) -> list[str]:
    return [each.hexdigest() for each in map(hashlib.sha256, map(str.encode, texts))]


def record_texts(columns: Mapping[str, Sequence[Any]]) -> list[str]:
    """For each row, ``to_text`` of its values that are not empty. Going by columns is several times faster."""
    members = [_members(f",{to_text(name)}:", columns[name]) for name in sorted(columns)]
    filled = [column for column in members if any(column)] or members
    return [f"{{{text[1:]}}}" for text in map("".join, zip(*filled, strict=True))]


def _members(key: str, values: Sequence[Any]) -> list[str]:
    def member(value: Any) -> str:
        is_kept = value or (value is not False and value == 0)
        return key + _WRITERS.get(type(value), to_text)(value) if is_kept else ""

    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) > 1 or not kinds <= _ALIKE_IF_EQUAL:
        return list(map(member, values))
    if values and values[0] == values[-1] and values.count(values[0]) == len(values):
        return [member(values[0])] * len(values)
    if kinds == {str}:
        return [key + encode_basestring(each) if each else "" for each in values]
    if kinds == {int}:
        return ["" if each is None else f"{key}{each}" for each in values]
    return list(map(cache(member), values))


def item_salt(entry_salt: str, kind: str, record_id: int) -> str:
    """Showing one item's salt gives away no other's, so a hidden record cannot be guessed from its digest."""
    return digest(f"{entry_salt}\n{kind}\n{record_id}")


def item_digest(salt: str, kind: str, record_id: int, previous: str, current: str) -> str:
    """Stands for one covered record, so that an entry can be proven without showing the others."""
    return digest(f"{salt}\n{kind}\n{record_id}\n{previous}\n{current}")


def item_digests(entry_salt: str, items: Sequence[Sequence[Any]]) -> list[str]:
    """``item_digest`` for many. Each begins with its kind, its record's id, and the digests before and after."""
    names = [f"\n{item[0]}\n{item[1]}" for item in items]
    salts = digests_of(map(entry_salt.__add__, names))
    return digests_of(
        [f"{salt}{name}\n{item[2]}\n{item[3]}" for salt, name, item in zip(salts, names, items, strict=True)]
    )


def entry_text(header: dict[str, Any], digests: Iterable[str]) -> str:
    return to_text({**header, "items": digest("".join(digests))})


def entry_digest(header: dict[str, Any], digests: Iterable[str]) -> str:
    return digest(entry_text(header, digests))


def link(previous_hash: str, content_digest: str) -> str:
    return digest(previous_hash + content_digest)
