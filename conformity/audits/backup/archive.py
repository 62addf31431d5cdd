"""The backup's file: a gzipped tar, written and read as a stream. Needs no Django.

``backup.json`` comes first, then ``database/<table>/<part>.json``, ``files/`` and ``keys/``. Later versions must go on
reading every ``FORM`` that was ever released.
"""

import gzip
import io
import json
import tarfile
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path, PureWindowsPath
from typing import IO, Any, BinaryIO, TypedDict

from conformity.audits.backup.encryption import MAGIC, Decrypting, Encrypting
from conformity.language import gettext as _
from conformity.refusal import Refusal

FORM = 1
CONTENTS = "backup.json"
DATABASE = "database"
FOLDERS = ("files", "keys")
DAMAGE = (OSError, EOFError, tarfile.TarError, zlib.error, ValueError, TypeError, LookupError)

Member = tuple[str, IO[bytes]]


class Table(TypedDict):
    columns: list[str]
    rows: int
    #: The last id that it ever gave out.
    last_id: int | None


@dataclass(frozen=True)
class Contents:
    version: str
    made_at: str
    checkpoint: str
    migrations: list[list[str]]
    tables: dict[str, Table]
    form: int = FORM


def is_safe(name: str) -> bool:
    """Whether a member stays inside the data folder's own subfolders, on any system."""
    top, *parts = name.split("/")
    odd = (
        not part.strip(". ") or not part.isprintable() or set(part) & set("\\:") or PureWindowsPath(part).is_reserved()
        for part in parts
    )
    return top in (DATABASE, *FOLDERS) and bool(parts) and not any(odd)


def write_archive(target: BinaryIO, contents: Contents, members: Iterable[Member], passphrase: str = "") -> None:
    encrypting = Encrypting(target, passphrase) if passphrase else None
    stream: Any = encrypting or target
    with gzip.GzipFile("", "wb", 3, stream) as packed, tarfile.open(fileobj=packed, mode="w|") as archive:
        _add(archive, CONTENTS, io.BytesIO(json.dumps(asdict(contents), indent=1).encode()))
        for name, content in members:
            _add(archive, name, content)
    if encrypting:
        encrypting.finish()


def _add(archive: tarfile.TarFile, name: str, content: IO[bytes]) -> None:
    member = tarfile.TarInfo(name)
    member.size, member.mode, member.mtime = content.seek(0, io.SEEK_END), 0o600, int(time.time())
    content.seek(0)
    archive.addfile(member, content)


def is_encrypted(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(MAGIC)) == MAGIC
    except OSError as error:
        raise Refusal(
            _("%(file)s cannot be read: %(cause)s. Check its name.") % {"file": path, "cause": error.strerror}
        ) from error


@contextmanager
def read_archive(path: Path, passphrase: str = "") -> Iterator[tuple[Contents, Iterator[Member]]]:
    """The archive is known to be whole only once its members have been read to the end."""
    encrypted = is_encrypted(path)
    try:
        with path.open("rb") as file:
            stream = io.BufferedReader(Decrypting(file, passphrase)) if encrypted else file
            with gzip.GzipFile(fileobj=stream) as packed, tarfile.open(fileobj=packed, mode="r|") as archive:
                members = _members(archive, packed)
                yield _contents(next(members, None)), members
    except DAMAGE as error:
        if isinstance(error, OSError) and error.errno:
            raise Refusal(
                _("Nothing was restored: %(cause)s. Check the disk and the data folder.") % {"cause": error}
            ) from error
        raise Refusal(
            _("%(file)s is not a backup, or is damaged (%(cause)s). Nothing was restored. Try another copy.")
            % {"file": path, "cause": error}
        ) from error


def _members(archive: tarfile.TarFile, packed: gzip.GzipFile) -> Iterator[Member]:
    for place, member in enumerate(archive):
        is_expected = is_safe(member.name) if place else member.name == CONTENTS
        if not (is_expected and member.isreg() and not member.issparse() and (content := archive.extractfile(member))):
            raise ValueError(repr(member.name))
        yield member.name, content
    # The checksum of the whole comes after the last member.
    while packed.read(1 << 16):
        pass


def _contents(first: Member | None) -> Contents:
    if first is None:
        raise ValueError(CONTENTS)
    fields = json.load(first[1])
    if fields["form"] > FORM:
        raise too_new(fields["version"])
    return Contents(**fields)


def too_new(version: str) -> Refusal:
    return Refusal(
        _("This backup comes from a later version (%(version)s). Install that version, or a newer one, to restore it.")
        % {"version": version}
    )
