"""Joins each package's ``locale/*.po`` into one compiled catalog for each language; needs no ``msgfmt``."""

import io
import os
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from conformity.language import LOCALES, compiled_path
from conformity.language.serbian import to_cyrillic

ROOT = Path(__file__).parents[2]


def packages() -> list[Path]:
    """The folders that may hold a ``locale`` folder."""
    return [*sorted(path.parent for path in ROOT.glob("conformity/*/__init__.py")), ROOT / "labcompliance"]


def read(path: Path) -> Catalog:
    if not path.exists():
        return Catalog(locale=path.stem)
    with path.open("rb") as file:
        return read_po(file, locale=path.stem)


def compile_catalogs() -> None:
    """Compile every language whose sources are newer than its catalog."""
    sources = [*(path for package in packages() for path in package.glob("locale/*.po")), Path(__file__)]
    newest = max(path.stat().st_mtime for path in [*sources, Path(__file__).with_name("serbian.py")])
    for language in LOCALES.keys() - {"en"}:
        target = compiled_path(language)
        if not target.exists() or target.stat().st_mtime < newest:
            _write(LOCALES[language], target)


def _write(locale: str, target: Path) -> None:
    catalog = Catalog(locale=locale, fuzzy=False)
    for message in _messages(locale):
        catalog.delete(message.id, message.context)
        catalog.add(message.id, message.string, context=message.context)
    compiled = io.BytesIO()
    write_mo(compiled, catalog)
    target.parent.mkdir(parents=True, exist_ok=True)
    temporary = target.with_suffix(f".{os.getpid()}.mo")
    temporary.write_bytes(compiled.getvalue())
    temporary.replace(target)


def _messages(locale: str) -> Iterator[Message]:
    """Later messages win, so a package's ``sr_Cyrl.po`` need hold only what transliteration gets wrong."""
    if locale == "sr_Cyrl":
        yield from map(_in_cyrillic, _messages("sr_Latn"))
    for package in packages():
        yield from (message for message in read(package / "locale" / f"{locale}.po") if message.id and message.string)


def _in_cyrillic(message: Message) -> Message:
    english = message.id if isinstance(message.id, str) else " ".join(message.id)
    if isinstance(message.string, str):
        message.string = to_cyrillic(message.string, english)
    else:
        message.string = tuple(to_cyrillic(form, english) for form in message.string or ())
    return message


if __name__ == "__main__":
    compile_catalogs()
