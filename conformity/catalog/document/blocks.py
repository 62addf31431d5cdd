"""The pieces that a section is made of. All hold plain text, except a figure's SVG."""

import re
from collections.abc import Iterable
from html import escape, unescape
from typing import Any

from conformity import statements

Block = dict[str, Any]


def paragraph(*sentences: str) -> Block:
    return {"kind": "paragraph", "text": " ".join(filter(None, sentences))}


def items(texts: Iterable[str], *, numbered: bool = False) -> Block:
    return {"kind": "list", "items": list(texts), "numbered": numbered}


def table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> Block:
    return {"kind": "table", "header": list(header), "rows": [list(row) for row in rows]}


def formulas(rows: Iterable[tuple[str, str]], legend: str) -> Block:
    """Each row is a label and its formula."""
    return {"kind": "formulas", "rows": [list(row) for row in rows], "legend": legend}


def figure(svg: str) -> Block:
    return {"kind": "figure", "svg": svg}


def verbatim(block: Block) -> Block:
    """Mark what people typed, which the laboratory's terms must not touch."""
    return block | {"verbatim": True}


def reworded(content: Any, wording: Any, key: str = "") -> Any:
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
