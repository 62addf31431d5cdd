"""Keeping and handing out the files that records point at."""

import hashlib
from pathlib import PureWindowsPath

from django.http import FileResponse
from django.utils.translation import gettext as _

from conformity.refusal import Refusal
from conformity.trail import actions
from conformity.trail.disk import written_whole
from conformity.trail.models import StoredFile
from conformity.trail.steps import joined_step


def store_file(name: str, content: bytes) -> StoredFile:
    """The bytes reach the disk before the row does, so no record ever points at half a file."""
    printable = "".join(character for character in PureWindowsPath(name).name if character.isprintable())
    stored = StoredFile(name=printable[-255:] or "file", sha256=hashlib.sha256(content).hexdigest(), size=len(content))
    if not is_intact(stored):
        try:
            stored.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with written_whole(stored.path) as file:
                file.write(content)
        except OSError as error:
            raise Refusal(
                _("%(name)s could not be saved: %(cause)s. Ask the administrator to check the server's disk.")
                % {"name": stored.name, "cause": error.strerror}
            ) from error
    with joined_step(actions.FILE_STORED):
        stored.save()
    return stored


def is_intact(stored: StoredFile) -> bool:
    try:
        with stored.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == stored.sha256
    except OSError:
        return False


def read_file(stored: StoredFile) -> bytes:
    _require_intact(stored)
    return stored.path.read_bytes()


def download(stored: StoredFile) -> FileResponse:
    """Always an attachment: a browser must never run an uploaded file as one of our pages."""
    _require_intact(stored)
    return FileResponse(stored.path.open("rb"), as_attachment=True, filename=stored.name)


def _require_intact(stored: StoredFile) -> None:
    if not is_intact(stored):
        raise Refusal(
            _("The stored file %(name)s is missing or was changed. Restore it from a backup.") % {"name": stored.name}
        )
