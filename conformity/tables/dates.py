"""The usual spellings of a date. One order of day and month holds for the whole file."""

import datetime
import re
from collections.abc import Collection

from conformity.engine.words import fold
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables.table import Question

DATE_ORDERS = ("day-first", "month-first")
_MONTH_NAMES = (
    "january januar januara styczen stycznia sty i",
    "february februar februara luty lutego lut ii",
    "march mart marta marzec marca iii",
    "april aprila kwiecien kwietnia kwi iv",
    "may maj maja v",
    "june jun juni juna czerwiec czerwca cze vi",
    "july jul juli jula lipiec lipca lip vii",
    "august avgust avgusta augusta avg sierpien sierpnia sie viii",
    "september septembar septembra sept wrzesien wrzesnia wrz ix",
    "october oktobar oktobra okt pazdziernik pazdziernika paz x",
    "november novembar novembra listopad listopada lis xi",
    "december decembar decembra grudzien grudnia gru xii",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in (names[:3], *names.split())}
_CLOCK = re.compile(
    r"(?<![\d:])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([AP])\.?M\.?|h)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_PART = re.compile(r"[0-9]+|[^\W\d_]+")
_FILLER = re.compile(r"t|r|g|god|godine|roku|st|nd|rd|th|of|at|u|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?")
# With points between them, day and month come in that order wherever dates are written so.
_EITHER_ORDER = re.compile(r"(\d\d?)[/ -](\d\d?)[/ -](?:\d\d){1,2}(?!\d)")
_SPREADSHEET_DAY = re.compile(r"([3-6]\d{4})(?:[.,](\d+))?")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)

Moment = tuple[datetime.date | None, datetime.time | None]


def date_order(texts: Collection[str]) -> str:
    """The order that the dates themselves show. It asks if they show none, or both, and it matters."""
    pairs = {text: (int(found[1]), int(found[2])) for text in texts if (found := _EITHER_ORDER.match(text))}
    shown = {DATE_ORDERS[second > 12] for first, second in pairs.values() if (first > 12) != (second > 12)}
    doubtful = next((text for text, pair in pairs.items() if pair[0] != pair[1] and max(pair) <= 12), None)
    if len(shown) == 1 or doubtful is None:
        return min(shown, default="day-first")
    raise Question(
        _("Does the day or the month come first in the date %(date)s?") % {"date": doubtful},
        "date_order",
        {"day-first": _("day, month, year"), "month-first": _("month, day, year")},
    )


def parse_moment(text: str, order: str = "day-first") -> Moment:
    """A date and its time, if it has one. A time carries a zone only where the text gives it."""
    if not text.strip("-–— /"):
        return None, None
    try:
        if serial := _SPREADSHEET_DAY.fullmatch(text):
            minutes = min(round(float(f"0.{serial[2] or 0}") * 1440), 1439)
            day = _SPREADSHEET_EPOCH + datetime.timedelta(int(serial[1]))
            return day, datetime.time(*divmod(minutes, 60)) if serial[2] else None
        if clock := _CLOCK.search(text):
            return _date(text[: clock.start()], order), _time(clock)
        return _date(text, order), None
    except (ValueError, KeyError, OverflowError):
        raise Refusal(_("“%(text)s” is not a date. Write it like 2026-03-31.") % {"text": text}) from None


def parse_time(text: str) -> datetime.time | None:
    if not text.strip("-–— /"):
        return None
    try:
        if clock := _CLOCK.search(re.sub(r"^(\d\d?)[.h](\d\d)$", r"\1:\2", text)):
            return _time(clock)
    except ValueError:
        pass
    raise Refusal(_("“%(text)s” is not a time. Write it like 14:30.") % {"text": text})


def _time(clock: re.Match[str]) -> datetime.time:
    hour, minute, second, half, zone = clock.groups("")
    hours = int(hour) % 12 + 12 * (half in "pP") if half and int(hour) <= 12 else int(hour)
    return datetime.time.fromisoformat(f"{hours:02}:{minute}:{second or '00'}{zone.upper().replace('UTC', 'Z')}")


def _date(text: str, order: str) -> datetime.date:
    parts = [part for part in map(fold, _PART.findall(text)) if not _FILLER.fullmatch(part)]
    if len(parts) == 1 and len(parts[0]) == 8:
        return datetime.date.fromisoformat(parts[0])
    if len(parts) == 2 and len(parts[0]) == 4:
        # A year and a month stand for the month's first day.
        parts.append("1")
    first, second, third = parts
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif not first.isdigit() or (order == "month-first" and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if len(year) == 2:
        year = ("19" if year >= "69" else "20") + year
    if not 1900 <= int(year) < 2200:
        raise ValueError(year)
    return datetime.date(int(year), int(month) if month.isdigit() else _MONTHS[month], int(day))
