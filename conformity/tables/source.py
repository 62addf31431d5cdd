"""Opens a file by what it holds, since its name often says otherwise."""

import os
from pathlib import Path

from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables import limits
from conformity.tables.delimited import read_delimited
from conformity.tables.table import Table

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read(
    source: bytes | str | os.PathLike[str], *, name: str = "", encoding: str | None = None, sheet: str | None = None
) -> Table:
    """Read CSV, TSV, XLSX, XLS or ODS from a path or from bytes."""
    if not isinstance(source, bytes):
        path = Path(source)
        name, source = name or path.name, content_of(path)
    limits.check_size(len(source))
    if source.startswith(_WORKBOOK_SIGNATURES):
        from conformity.tables.workbook import read_workbook

        table = read_workbook(source, name, sheet)
    else:
        table = read_delimited(source, name, encoding)
    if not table.rows:
        raise Refusal(_("The file is empty. Check that it was saved with its results."))
    return table


def content_of(path: Path) -> bytes:
    try:
        limits.check_size(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(limits.MAX_BYTES + 1)
    except FileNotFoundError:
        raise Refusal(_("There is no file %(path)s. Check its name and folder.") % {"path": path}) from None
    except OSError as error:
        raise Refusal(
            _("The file %(path)s cannot be opened: %(cause)s.") % {"path": path, "cause": error.strerror}
        ) from None
