"""Files that appear whole or not at all, readable by their owner alone."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from conformity.language import gettext as _
from conformity.refusal import Refusal


@contextmanager
def written_whole(path: Path) -> Iterator[BinaryIO]:
    handle, temporary = tempfile.mkstemp(dir=path.parent, prefix=".")
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(handle)
        Path(temporary).replace(path)
    finally:
        Path(temporary).unlink(missing_ok=True)


@contextmanager
def written_for_user(path: Path, *, replace: bool = False) -> Iterator[BinaryIO]:
    """The same for a name that a person chose, with refusals in place of errors."""
    try:
        if path.exists() and not (path.is_file() and (replace or not path.stat().st_size)):
            raise Refusal(_("%(file)s exists already. Choose another name, or add `--replace`.") % {"file": path})
        with written_whole(path) as file:
            yield file
    except OSError as error:
        raise Refusal(
            _("%(file)s could not be written: %(cause)s. Check that its folder exists, is writable and has room.")
            % {"file": path, "cause": error.strerror or error}
        ) from error
