"""The laboratory's logo goes onto every report, so one that cannot be typeset is turned away at once."""

import tempfile
from pathlib import Path

from django.utils.translation import gettext as _

from conformity.refusal import Refusal

LARGEST = 2 * 1024 * 1024
SIGNATURES = {b"\x89PNG\r\n\x1a\n": "logo.png", b"\xff\xd8\xff": "logo.jpg"}


def checked_logo_name(content: bytes) -> str:
    """A name that tells the picture's real format, whatever the upload was called."""
    if len(content) > LARGEST:
        raise Refusal(_("The logo is larger than 2 MB. Save a smaller copy of it."))
    name = next((name for start, name in SIGNATURES.items() if content.startswith(start)), None)
    if name is None or not _can_be_typeset(name, content):
        raise Refusal(_("The logo is not a whole PNG or JPEG picture. Save it again in one of these formats."))
    return name


def _can_be_typeset(name: str, content: bytes) -> bool:
    import typst

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        page = Path(folder, "page.typ")
        page.write_text(f'#image("{name}", width: 4cm)')
        try:
            typst.compile(str(page), ignore_system_fonts=True)
        except typst.TypstError:
            return False
    return True
