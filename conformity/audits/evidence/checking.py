"""Checks a pack with nothing but the pack. Needs no Django, and writes nothing."""

import hashlib
import io
import json
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from cryptography.hazmat.primitives.serialization import load_pem_public_key

from conformity import engine
from conformity.audits.evidence import layout
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.trail import canonical

LARGEST_TEXT = 1 << 29
DAMAGE = (
    *(OSError, EOFError, zipfile.BadZipFile, zlib.error, RuntimeError, UnsupportedAlgorithm),
    *(ValueError, LookupError, TypeError, AttributeError, Refusal),
)
RECORD = re.compile(r"records/([\w.]+)/(\d+)(?:\.entry-(\d+))?\.json")


@dataclass
class CheckedPack:
    checkpoint: str = ""
    fingerprint: str = ""
    entries: int = 0
    records: int = 0
    verdicts: int = 0
    faults: list[str] = field(default_factory=list)
    #: Those among the faults that are the software's, and not the pack's.
    of_software: int = 0
    #: An older engine's verdicts that a correction would change.
    disagreements: list[str] = field(default_factory=list)


def check_pack(path: Path, checkpoint: str = "", fingerprint: str = "") -> CheckedPack:
    try:
        archive = zipfile.ZipFile(path)
    except OSError as error:
        sentence = _("%(file)s cannot be read: %(cause)s. Check its name.")
        raise Refusal(sentence % {"file": path, "cause": error.strerror}) from error
    except DAMAGE as error:
        raise _not_a_pack(path) from error
    with archive:
        if not {layout.MANIFEST, layout.DESCRIPTION, layout.CHAIN} & set(archive.namelist()):
            raise _not_a_pack(path)
        return _Check(archive).run(checkpoint, fingerprint)


def _not_a_pack(path: Path) -> Refusal:
    return Refusal(_("%(file)s is not an evidence pack, or is cut short. Ask for a new copy.") % {"file": path})


class _Check:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive, self.found = archive, CheckedPack()
        self.digests: dict[str, str] = {}
        #: What the trail says each record's member must hash to.
        self.logged: dict[str, str] = {}
        self.named: set[str] = set()

    def run(self, checkpoint: str, fingerprint: str) -> CheckedPack:
        about = {}
        with self.reading(layout.DESCRIPTION):
            about = dict(json.loads(self.read(layout.DESCRIPTION)))
        if isinstance(about.get("form"), int) and about["form"] > layout.FORM:
            raise Refusal(_("This pack comes from a later version. Install a newer LabCompliance to check it."))
        self.hash_members()
        with self.reading(layout.MANIFEST):
            self.check_manifest()
        with self.reading(layout.SIGNATURE):
            self.check_signature(fingerprint)
        with self.reading(layout.CHAIN):
            self.check_chain(checkpoint, about.get("checkpoint", ""))
        self.check_records()
        return self.found

    def fault(self, sentence: str, path: str) -> None:
        message = sentence % {"file": "".join(filter(str.isprintable, path)) + self.known_as(path)}
        if message not in self.named:
            self.named.add(message)
            self.found.faults.append(message)

    def unproven(self, path: str) -> None:
        self.fault(_("%(file)s is not what the trail recorded."), path)

    @contextmanager
    def reading(self, path: str) -> Iterator[None]:
        try:
            yield
        except DAMAGE:
            self.fault(_("%(file)s is missing or cannot be read."), path)

    def read(self, path: str) -> bytes:
        if self.archive.getinfo(path).file_size > LARGEST_TEXT:
            raise ValueError(path)
        return self.archive.read(path)

    def known_as(self, path: str) -> str:
        """A record's number, or its sample's and its parameter."""
        try:
            record = json.loads(self.read(path)) if RECORD.fullmatch(path) else {}
            names = [record[key] for key in ("number", "code") if isinstance(record.get(key), str)]
            for key, kind, name in (
                ("sample_id", "samples.sample", "number"),
                ("parameter_id", "catalog.parameter", "slug"),
            ):
                if key in record:
                    names.append(json.loads(self.read(layout.record_path(kind, record[key])))[name])
            return "".join(filter(str.isprintable, f" ({', '.join(names)})")) if names else ""
        except DAMAGE:
            return ""

    def hash_members(self) -> None:
        for path, count in Counter(self.archive.namelist()).items():
            if count > 1:
                self.fault(_("%(file)s is in the pack more than once."), path)
            if not path.endswith("/"):
                with self.reading(path), self.archive.open(path) as file:
                    self.digests[path] = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]

    def check_manifest(self) -> None:
        listed = {line[66:]: line[:64] for line in self.read(layout.MANIFEST).decode().splitlines()}
        for path in sorted((listed.keys() | self.digests.keys()) - {layout.MANIFEST, layout.SIGNATURE}):
            if path not in self.digests:
                self.fault(_("%(file)s is missing or cannot be read."), path)
            elif path not in listed:
                self.fault(_("%(file)s was added after the pack was signed."), path)
            elif listed[path] != self.digests[path]:
                self.fault(_("%(file)s was changed after the pack was signed."), path)

    def check_signature(self, fingerprint: str) -> None:
        public = self.read(layout.PUBLIC_KEY)
        self.found.fingerprint = layout.fingerprint_of(public)
        if not self.found.fingerprint.startswith(fingerprint):
            self.fault(_("%(file)s is not the key with the fingerprint that you gave."), layout.PUBLIC_KEY)
        key = load_pem_public_key(public)
        if not isinstance(key, Ed25519PublicKey):
            raise TypeError(key)
        try:
            key.verify(self.read(layout.SIGNATURE), self.read(layout.MANIFEST))
        except InvalidSignature:
            self.fault(_("%(file)s was changed after the pack was signed."), layout.MANIFEST)

    def check_chain(self, sought: str, stated: str) -> None:
        link, is_found, proven = canonical.GENESIS, not sought, {layout.CHAIN}
        with io.TextIOWrapper(self.archive.open(layout.CHAIN), "ascii") as lines:
            for number, line in enumerate(iter(lambda: lines.readline(200), ""), 1):
                content = line.split()[1]
                link = canonical.link(link, content)
                if line.split() != [str(number), content, link]:
                    self.unproven(f"{layout.CHAIN}:{number}")
                    link = line.split()[2]
                is_found = is_found or link.startswith(sought)
                self.found.entries, self.found.checkpoint = number, link
                if layout.entry_path(number) in self.digests:
                    proven.update(layout.entry_path(number, part) for part in ("json", "items.txt", "remarks.json"))
                    with self.reading(layout.entry_path(number)):
                        self.check_entry(number, content)
        if link != stated:
            self.unproven(layout.DESCRIPTION)
        for path in self.digests:
            if path.startswith("trail/") and path not in proven:
                self.unproven(path)
        if not is_found:
            sentence = _("The trail does not contain the checkpoint %(name)s: it was cut short or rewritten.")
            self.found.faults.append(sentence % {"name": sought})

    def check_entry(self, number: int, content: str) -> None:
        path, items, remarks = (layout.entry_path(number, part) for part in ("json", "items.txt", "remarks.json"))
        header = json.loads(self.read(path))
        lines = [line.split() for line in self.read(items).decode().splitlines()]
        if self.digests[path] != content:
            self.unproven(path)
        if self.digests.get(remarks, header["remarks"]) != header["remarks"]:
            self.unproven(remarks)
        if canonical.digest("".join(line[0] for line in lines)) != header["items"]:
            self.unproven(items)
        for digest, salt, kind, pk, *states in (line for line in lines if len(line) > 1):
            previous, current = (each.replace(layout.NONE, "") for each in states)
            if canonical.item_digest(salt, kind, int(pk), previous, current) != digest:
                self.unproven(items)
            record = layout.record_path(kind, pk)
            if self.logged.get(record, "") != previous:
                self.unproven(record)
            self.logged[record] = current
            if (earlier := layout.record_path(kind, pk, number)) in self.digests:
                self.logged[earlier] = current

    def check_records(self) -> None:
        for path in sorted({*self.logged, *(each for each in self.digests if each.startswith("records/"))}):
            with self.reading(path):
                if self.digests[path] != self.logged.get(path):
                    self.unproven(path)
                elif path.startswith("records/trail.storedfile/"):
                    self.check_file(json.loads(self.read(path)))
                elif path.startswith("records/samples.evaluation/"):
                    self.replay(path)
                self.found.records += ".entry-" not in path

    def check_file(self, stored: dict[str, str]) -> None:
        path = layout.file_path(int(stored["id"]), stored["name"])
        with self.reading(path):
            if self.digests[path] != stored["sha256"]:
                self.unproven(path)

    def replay(self, path: str) -> None:
        evaluation = json.loads(self.read(path))
        stored = engine.StoredEvaluation(evaluation["inputs"], evaluation["outputs"])
        self.found.verdicts += 1
        for pk in evaluation.get("judged", "").split():
            if (result := layout.record_path("samples.result", pk)) not in self.digests:
                self.fault(_("%(file)s is missing or cannot be read."), result)
        if found := engine.replay(stored):
            sentence = found.cause.sentence % {"record": path + self.known_as(path)}
            message = " ".join([sentence, *engine.reasons_for(found.corrections), found.detail])
            is_fault = found.cause is not engine.Cause.CORRECTED
            self.found.of_software += is_fault
            (self.found.faults if is_fault else self.found.disagreements).append(
                "".join(filter(str.isprintable, message))
            )
