"""One box for samples, reports, clients, agreements and orders, in either Serbian script and with any accents."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from conformity.clients.models import Client
from conformity.contracts.models import Agreement, Order, State
from conformity.engine.words import fold
from conformity.insights.home.queues import Item
from conformity.language.serbian import to_cyrillic, to_latin
from conformity.reports.selectors import reports
from conformity.samples.models import Sample
from conformity.statements import format_date

MOST_SHOWN, MOST_WORDS, LONGEST = 20, 6, 100
_ACCENTS = "[\u0300-\u036f]*"


@dataclass(frozen=True)
class Shelf:
    title: str
    records: QuerySet[Any]
    #: The first is the record's own number or code.
    fields: tuple[str, ...]
    describe: Callable[[Any], tuple[str, ...]]


@dataclass(frozen=True)
class Group:
    title: str
    items: list[Item]
    has_more: bool


@dataclass(frozen=True)
class Found:
    #: The address of the one record that is called exactly so.
    exact: str
    groups: list[Group]


def search(text: str) -> Found:
    text = " ".join(text[:LONGEST].replace("\x00", "").split())
    if not (words := fold(text).split()[:MOST_WORDS]):
        return Found("", [])
    shelves = _shelves()
    # An index answers this, however many records there are; only a partial match has to read them through.
    scripts = {text, to_latin(text), to_cyrillic(text)}
    spellings = scripts | {each.upper() for each in scripts}
    exact = {each for shelf in shelves for each in shelf.records.filter(**{f"{shelf.fields[0]}__in": spellings})[:2]}
    if len(exact) == 1:
        return Found(exact.pop().get_absolute_url(), [])
    groups = []
    for shelf in shelves:
        found = list(shelf.records.filter(*(_holds(word, shelf.fields) for word in words))[: MOST_SHOWN + 1])
        names = [field for field in shelf.fields if field in (shelf.fields[0], "name")]
        exact |= {each for each in found if any(fold(getattr(each, name)) == fold(text) for name in names)}
        items = [Item(str(each), each.get_absolute_url(), *shelf.describe(each)) for each in found[:MOST_SHOWN]]
        if items:
            groups.append(Group(shelf.title, items, len(found) > MOST_SHOWN))
    return Found(exact.pop().get_absolute_url() if len(exact) == 1 else "", groups)


def _shelves() -> list[Shelf]:
    later = Agreement.objects.filter(code=OuterRef("code"), version__gt=OuterRef("version"))
    agreements = Agreement.objects.filter(Q(state=State.IN_FORCE) | ~Exists(later)).select_related("client")
    return [
        Shelf(_("Clients"), Client.objects.all(), ("code", "name"), lambda each: (each.code,)),
        Shelf(
            _("Agreements"),
            agreements.defer("document", "risk_analysis"),
            ("code", "client__name"),
            lambda each: (each.client.name, each.get_state_display()),
        ),
        Shelf(
            _("Samples"),
            Sample.objects.select_related("order__client", "revision").order_by("-pk"),
            ("number", "revision__label"),
            lambda each: (
                ", ".join(filter(None, [each.order.client.name, each.revision.label])),
                format_date(each.revision.sampled_on),
                each.verdict,
            ),
        ),
        Shelf(_("Reports"), reports(), ("number",), lambda each: (each.order.client.name, each.standing.label)),
        Shelf(
            _("Orders"),
            Order.objects.select_related("client"),
            ("number", "reference"),
            lambda each: (each.client.name, each.reference),
        ),
    ]


def _holds(word: str, fields: tuple[str, ...]) -> Q:
    """Digits are looked for first, which is far cheaper than the pattern."""
    digits, either = max(re.findall("[0-9]+", word), key=len, default=""), Q()
    for field in fields:
        has_digits = Q(**{f"{field}__contains": digits}) if digits else Q()
        either |= has_digits & Q(**{f"{field}__regex": _pattern(word)}) & ~Q(**{field: ""})
    return either


def _pattern(word: str) -> str:
    """Both cases are spelt out, because what a database takes for case depends on how it was set up."""
    letters = _letters()

    def one(sound: str) -> str:
        return f"[{letters[sound]}]{_ACCENTS}" if sound in letters else re.escape(sound)

    sounds = re.findall("dj|dz|lj|nj|.", word)
    return "".join(one(each) if len(each) == 1 else f"({one(each)}|{one(each[0])}{one(each[1])})" for each in sounds)


@cache
def _letters() -> dict[str, str]:
    """The letters that each plain letter or pair stands for: `d` for d, д and also đ, `dj` for đ and ђ."""
    letters: dict[str, str] = defaultdict(str)
    for letter in map(chr, (*range(0x41, 0x180), *range(0x400, 0x460))):
        if letter.isalpha():
            for sound in {fold(letter), fold(letter)[:1]}:
                letters[sound] += letter
    return dict(letters)
