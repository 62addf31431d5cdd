"""Bytes to text. A legacy code page is told by the language whose spelling its words then follow."""

import codecs
import re
import unicodedata

from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables.table import Question

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# General detectors need more text than a short file has. The first of equally good spellings wins.
_SPELLINGS = (
    ("windows-1250", "[a-zčćđšž]+"),
    # Windows-1252's m³ is "mł" here, and its Spanish ñ is "ń", which Polish never has before a vowel.
    ("windows-1250", "(?![ncd]?mł$)(?:[a-ząęłóż]|[ćńśź](?![aeiouy]))+"),
    ("windows-1251", "[а-яђјљњћџёѓѕќєії]+"),
    ("windows-1252", "[a-záéíóúüñ]+"),
    ("windows-1252", "[a-záàâãçéêíóôõú]+"),
    ("windows-1252", "[a-zàâçèéêëîïôùûœ]+"),
    ("windows-1252", "[a-zäöüßåæø]+"),
    ("windows-1250", "[a-záäčďéěíľňóôöőřšťúůüűýž]+"),
)
_SYMBOLS = re.compile("[µ°±²³º‰–—‘’“”„€§·×\xa0]")
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
# Spaces of other widths, and full-width ASCII but for the marks that would cut a cell.
_LOOKALIKE = re.compile("[\xa0\u2000-\u200b\u202f\u3000\ufeff\uff03-\uff0b\uff0d-\uff19\uff1c-\uff5b]")
_CONTROL = re.compile("[\x00-\x06]")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text and the name of its encoding. A byte-order mark outranks ``encoding``."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), encoding) or _detect(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise Refusal(
            _("%(name)s is not an encoding. Try `utf-8`, `windows-1250` or `windows-1251`.") % {"name": encoding}
        ) from None
    except UnicodeError as error:
        row = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise Refusal(
            _("Row %(row)s is not %(name)s text. Save the file as UTF-8, or name its encoding.")
            % {"row": row, "name": encoding},
            options=["  --encoding NAME"],
        ) from None
    text = text.rstrip("\x00\x1a")
    if text.startswith("%PDF-") or _CONTROL.search(text, 0, 4096) or "\x00" in text:
        raise Refusal(_("The file is not a table. Save it as CSV, XLSX, XLS or ODS."))
    return tidy(text), encoding


def tidy(text: str) -> str:
    """One spelling for what looks the same, so that a no-break space does not make a second sample."""
    if text.isascii():
        return text
    text = _LOOKALIKE.sub(lambda found: unicodedata.normalize("NFKC", found[0]).strip("\u200b\ufeff"), text)
    return unicodedata.normalize("NFC", text)


def _detect(content: bytes) -> str:
    head = content[:4096]
    if head.count(0) > len(head) // 10:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    readable = content.decode("utf-8", "ignore")
    # Text that is mostly UTF-8 is damaged UTF-8; reading it as a code page would garble every letter.
    stray = len(content) - len(readable.encode())
    if not stray or len(readable) - len(readable.encode("ascii", "ignore")) > stray:
        return "utf-8"
    words = list(set(_FOREIGN_WORD.findall(content)))
    misspelt = {spelling: _misspelt(words, *spelling) for spelling in _SPELLINGS}
    best = min(misspelt, key=misspelt.__getitem__)
    if misspelt[best] * 2 <= len(words):
        return best[0]
    shown = {
        name: " ".join(word.decode(name, "replace")[:20] for word in sorted(words)[:3]) for name, _letters in _SPELLINGS
    }
    raise Question(_("The file's encoding is not clear. Which of these is spelt rightly?"), "encoding", shown)


def _misspelt(words: list[bytes], encoding: str, spelling: str) -> int:
    fits = re.compile(spelling).fullmatch
    texts = (word.decode(encoding, "replace") for word in words)
    return sum(
        any(not part.isascii() and not fits(part.lower()) for part in _SYMBOLS.split(text))
        + len(words) * ("\ufffd" in text)
        for text in texts
    )
