"""Writing a pack from one consistent view of the records."""

import hashlib
import json
import secrets
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.utils import timezone
from django.utils.translation import gettext as _

from conformity import __version__
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, require
from conformity.audits import actions
from conformity.audits.evidence import keys, layout, proofs
from conformity.audits.evidence.pages import pages
from conformity.audits.evidence.scope import Scope, gather
from conformity.audits.models import EvidencePack
from conformity.documents import Json
from conformity.engine import engine_version
from conformity.refusal import Refusal
from conformity.samples.models import Sample
from conformity.trail import clock, steps
from conformity.trail.disk import written_for_user
from conformity.trail.models import StoredFile
from conformity.trail.reading import DAMAGE, consistent_view
from conformity.trail.selectors import head

#: Packs made from the page wait in the data folder to be downloaded. Any of them can be made again.
MOST_KEPT = 20


class SignedZip:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._digests = archive, dict[str, str]()

    def add(self, path: str, blocks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        member = zipfile.ZipInfo(path, timezone.localtime().timetuple()[:6])
        member.compress_type, member.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
        with self._archive.open(member, "w") as file:
            for block in blocks:
                digest.update(block)
                file.write(block)
        self._digests[path] = digest.hexdigest()

    def sign(self, key: Ed25519PrivateKey) -> None:
        """The manifest has the form that ``sha256sum --check`` reads."""
        self.add(layout.PUBLIC_KEY, [keys.public_key(key)])
        manifest = "".join(f"{digest}  {path}\n" for path, digest in sorted(self._digests.items())).encode()
        self.add(layout.MANIFEST, [manifest])
        self.add(layout.SIGNATURE, [key.sign(manifest)])


def write_pack(path: Path, scope: Scope, *, by: User | None = None, replace: bool = False) -> Json:
    """Gives what the pack says about itself."""
    if by is not None:
        require(by, Can.AUDIT)
    scope.samples()
    with written_for_user(path, replace=replace) as file:
        about = _write(file, scope, keys.signing_key())
    steps.note(actions.PACK_WRITTEN, by=by, **{name: about[name] for name in ("scope", "checkpoint", "fingerprint")})
    return about


def write_pack_for_download(scope: Scope, *, by: User) -> EvidencePack:
    pack = EvidencePack(by=by, scope=str(scope), name=f"evidence-{timezone.localdate()}-{secrets.token_hex(4)}.zip")
    pack.path.parent.mkdir(mode=0o700, exist_ok=True)
    about = write_pack(pack.path, scope, by=by)
    pack.checkpoint, pack.samples, pack.size = about["checkpoint"], about["samples"], pack.path.stat().st_size
    pack.save()
    for old in EvidencePack.objects.all()[MOST_KEPT : 2 * MOST_KEPT]:
        old.path.unlink(missing_ok=True)
    return pack


def _write(file: BinaryIO, scope: Scope, key: Ed25519PrivateKey) -> Json:
    with consistent_view(), zipfile.ZipFile(file, "w") as archive:
        pack, clients, last = SignedZip(archive), scope.clients(), head()
        try:
            records = gather(scope.samples().values_list("pk", flat=True), clients)
            about = {
                "form": layout.FORM,
                "laboratory": Laboratory.get().name,
                "scope": str(scope),
                "samples": len(records[Sample]),
                "made_at": timezone.localtime(clock.now()).isoformat(" ", "seconds"),
                "version": __version__,
                "engine": str(engine_version()),
                "checkpoint": last.hash if last else "",
                "fingerprint": layout.fingerprint_of(keys.public_key(key)),
            }
            pack.add(layout.DESCRIPTION, [json.dumps(about, ensure_ascii=False, indent=1).encode()])
            for members in (pages(records, about), proofs.records_with_proofs(records, keep_back=clients is not None)):
                for path, text in members:
                    pack.add(path, [text.encode()])
        except DAMAGE as error:
            raise Refusal(
                _("Some of these records cannot be read, so no pack was written. Verify the records to see which.")
            ) from error
        pack.add(layout.CHAIN, proofs.chain())
        for stored in StoredFile.objects.in_bulk(records.get(StoredFile, ())).values():
            # A file that is lost or was changed is no reason to hold back the rest: the pack's check names it.
            if stored.path.is_file():
                pack.add(layout.file_path(stored.pk, stored.name), [stored.path.read_bytes()])
        pack.sign(key)
    return about
