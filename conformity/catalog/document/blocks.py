"""The pieces that a section is made of. All hold plain text, except a figure's SVG."""

import re
from collections.abc import Iterable
from html import escape, unescape
from typing import Any

from conformity import statements
from conformity.documents import Json


def paragraph(*sentences: str) -> Json:
    return {"kind": "paragraph", "text": " ".join(filter(None, sentences))}


def items(texts: Iterable[str], *, numbered: bool = False) -> Json:
    return {"kind": "list", "items": list(texts), "numbered": numbered}


def table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> Json:
    return {"kind": "table", "header": list(header), "rows": [list(row) for row in rows]}


def formulas(rows: Iterable[tuple[str, str]], legend: str) -> Json:
    """Each row is a label and its formula."""
    return {"kind": "formulas", "rows": [list(row) for row in rows], "legend": legend}


def figure(svg: str) -> Json:
    return {"kind": "figure", "svg": svg}


def verbatim(block: Json) -> Json:
    """Mark what people typed, which the laboratory's terms must not touch."""
    return block | {"verbatim": True}


def reworded(content: Any, wording: statements.Wording, key: str = "") -> Any:
    """Sections or blocks in the laboratory's own terms."""
    if isinstance(content, dict):
        own = content.get("verbatim")
        return {
            name: value if name == "kind" or (own and name != "header") else reworded(value, wording, name)
            for name, value in content.items()
        }
    if isinstance(content, list):
        return [reworded(each, wording) for each in content]
    if key == "svg":
        return re.sub(r"(?<=>)[^<]+", lambda text: escape(statements.reword(unescape(text[0]), wording)), content)
    return statements.reword(content, wording) if isinstance(content, str) else content
