"""Data to PDF/A. Typst gets the data as JSON, so no text is ever read as markup."""

import json
import re
import tempfile
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import typst
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory
from conformity.documents import Json, joined
from conformity.trail import clock
from conformity.trail.files import read_file

SOURCES = Path(__file__).parent / "typst"
STANDARD = "a-2u"
PREVIEW_PPI = 120
#: Dropped, since they were never visible: carriage return, soft hyphen, zero-width space, byte order mark.
INVISIBLE = dict.fromkeys(map(ord, "\r\u00ad\u200b\ufeff"))
PROBE = """#import "style.typ": families
#set text(font: families, fallback: false)
#set document(date: datetime(year: 2000, month: 1, day: 1))
#json("data.json") #text(weight: 600, json("data.json"))"""


def frame(laboratory: Laboratory, *, accredited: bool = True) -> Json:
    """The letterhead and footer that every document has, in the active language."""
    accreditation = ""
    if accredited and laboratory.accreditation_number:
        number = _("Accreditation no. %(number)s") % {"number": laboratory.accreditation_number}
        accreditation = f"{number}\n{laboratory.accreditation_body}".strip()
    return {
        "language": get_language(),
        "page_of": _("Page %(page)s of %(pages)s"),
        "laboratory": {
            "name": laboratory.name,
            "address": joined(laboratory.address),
            "contact": " · ".join(filter(None, [laboratory.phone, laboratory.email])),
            "accreditation": accreditation,
            "logo": laboratory.logo.sha256 if laboratory.logo else "",
        },
    }


def to_pdf(template: str, data: Json, laboratory: Laboratory, **drawings: str) -> bytes:
    """``drawings`` are SVG files for the template, by their names."""
    files = _files(template, data, laboratory, drawings)
    return _compile(files, pdf_standards=STANDARD, timestamp=int(clock.now().timestamp()))[0]


def to_pages(template: str, data: Json, laboratory: Laboratory) -> list[bytes]:
    """A PNG of each page."""
    return _compile(_files(template, data, laboratory, {}), format="png", ppi=PREVIEW_PPI)


def file_name(number: str) -> str:
    return re.sub(r"[^\w.-]+", "-", number) + ".pdf"


def unprintable(data: object) -> dict[str, str]:
    """Each character that no font covers, with the first text that holds it."""
    texts = list(_texts(data))
    characters = sorted(set("".join(texts).translate(INVISIBLE)))
    return {each: next(text for text in texts if each in text) for each in characters if not _is_printable(each)}


def stand_in(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def _files(template: str, data: Json, laboratory: Laboratory, drawings: dict[str, str]) -> dict[str, bytes]:
    replacements = INVISIBLE | {ord(each): stand_in(each) for each in unprintable(data)}
    files = {f"{name}.svg": drawing.encode() for name, drawing in drawings.items()}
    if laboratory.logo:
        files["logo"] = read_file(laboratory.logo)
    return files | {
        "main.typ": (SOURCES / f"{template}.typ").read_bytes(),
        "data.json": json.dumps(_replaced(data, replacements)).encode(),
    }


def _compile(files: dict[str, bytes], **options: Any) -> list[bytes]:
    """The files that Typst makes. It can read nothing outside the folder that it is given."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in (files | {"style.typ": (SOURCES / "style.typ").read_bytes()}).items():
            Path(folder, name).write_bytes(content)
        made = typst.compile(str(Path(folder, "main.typ")), root=folder, font_paths=_fonts(), **options)
    return made if isinstance(made, list) else [made]


@cache
def _fonts() -> typst.Fonts:
    """Those of a dependency and Typst's own, never the system's, so that every machine prints alike."""
    package = find_spec("font_source_sans_pro")
    assert package is not None and package.origin is not None
    return typst.Fonts(include_system_fonts=False, font_paths=[str(Path(package.origin).parent / "files")])


@lru_cache(maxsize=4096)
def _is_printable(character: str) -> bool:
    if " " <= character <= "~" or character in "\n\t":
        return True
    # Control characters could also turn the order of the digits around them.
    if unicodedata.category(character).startswith("C"):
        return False
    try:
        _compile({"main.typ": PROBE.encode(), "data.json": json.dumps(character).encode()}, pdf_standards=STANDARD)
    except typst.TypstError:
        return False
    return True


def _texts(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list | tuple):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _texts(each)


def _replaced(data: object, replacements: dict[int, str | None]) -> object:
    if isinstance(data, dict):
        return {key: _replaced(each, replacements) for key, each in data.items()}
    if isinstance(data, list | tuple):
        return [_replaced(each, replacements) for each in data]
    return data.translate(replacements) if isinstance(data, str) else data
