"""Brings each package's ``locale/*.po`` up to date with its code and templates.

python scripts/translations.py [PACKAGE...]    adds new messages, drops unused ones and compiles
python scripts/translations.py --check         fails where a message is untranslated or its placeholders differ
"""

import argparse
import io
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from babel.messages.pofile import write_po
from django.utils.translation.template import templatize

from conformity.language.compiler import ROOT, compile_catalogs, packages, read

WRITTEN_LOCALES = ("sr_Latn", "pl")
KEYWORDS = {
    **DEFAULT_KEYWORDS,
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}
# Django finds these templates by folder name; the pages package owns them.
SHARED_TEMPLATES = {"pages": ["*.html", "admin/*.html"], "accounts": ["registration/*"]}
PLACEHOLDER = re.compile(r"%\(\w+\)[-\d.]*[a-z]|\{\w+\}")


def sources(package: Path) -> Iterator[str]:
    for path in sorted(package.rglob("*.py")):
        if "migrations" not in path.parts:
            yield path.read_text("utf-8")
    for pattern in [f"{package.name}/**/*", f"admin/{package.name}/**/*", *SHARED_TEMPLATES.get(package.name, [])]:
        for path in sorted((ROOT / "templates").glob(pattern)):
            if path.suffix in {".html", ".txt"}:
                calls = re.findall(
                    r"""\b(?:n?p?gettext|_)\((?:\s*u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\s*,?)+""",
                    templatize(path.read_text("utf-8")),
                )
                yield "\n".join(f"{call})" for call in calls)


stored = cache(read)


def updated(package: Path, locale: str) -> Catalog:
    """The package's messages, with its own translations or else those that another package already has."""
    known = [stored(folder / "locale" / f"{locale}.po") for folder in [package, *packages()]]
    catalog = Catalog(locale=locale, fuzzy=False)
    for source in sources(package):
        for _line, text, _comments, context in extract("python", io.BytesIO(source.encode()), KEYWORDS):
            found = (other.get(text, context) for other in known)
            string = next((message.string for message in found if message and all(forms(message))), None)
            catalog.add(text, string, context=context)
    return catalog


def forms(message: Message) -> list[str]:
    return [message.string or ""] if isinstance(message.string, str | None) else list(message.string) or [""]


def faults(catalog: Catalog) -> Iterator[str]:
    for message in catalog:
        english = message.id if isinstance(message.id, str) else message.id[1]
        if not english:
            continue
        if not all(forms(message)):
            yield f"untranslated: {english}"
        elif set(PLACEHOLDER.findall(forms(message)[-1])) != set(PLACEHOLDER.findall(english)):
            yield f"placeholders differ: {english}"


def save(catalog: Catalog, path: Path) -> None:
    if not len(catalog):
        path.unlink(missing_ok=True)
        return
    for message in catalog:
        message.flags.clear()
    body = io.BytesIO()
    write_po(body, catalog, width=0, no_location=True, omit_header=True, sort_output=True)
    header = (
        f'# Model-translated.\nmsgid ""\nmsgstr ""\n"Language: {catalog.locale}\\n"\n'
        f'"Content-Type: text/plain; charset=utf-8\\n"\n"Plural-Forms: {catalog.plural_forms}\\n"\n\n'
    )
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("packages", nargs="*")
    parser.add_argument("--check", action="store_true")
    options = parser.parse_args()
    status = 0
    for package in packages():
        if options.packages and package.name not in options.packages:
            continue
        for locale in WRITTEN_LOCALES:
            catalog = updated(package, locale)
            if not options.check:
                save(catalog, package / "locale" / f"{locale}.po")
            for fault in faults(catalog):
                print(f"{package.name}, {locale}: {fault}")
                status = 1
    compile_catalogs()
    return status


if __name__ == "__main__":
    sys.exit(main())
