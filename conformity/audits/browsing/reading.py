"""The records that an entry covers, each with its name and its values before and after."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Field, Model
from django.utils.functional import Promise
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext
from django_stubs_ext import StrOrPromise

from conformity import engine, library, statements
from conformity.library import subject_choices
from conformity.pages.values import in_words
from conformity.trail import canonical
from conformity.trail import selectors as trail
from conformity.trail.actions import LABELS
from conformity.trail.models import Entry, Item
from conformity.trail.reading import DAMAGE
from conformity.trail.records import Record
from conformity.trail.snapshots import kind_of, record_models, snapshots

_COLUMNS = {
    **dict.fromkeys(("by", "issued_by", "recorded_by", "registered_by"), _("person")),
    **dict.fromkeys(("at", "stored_at"), _("time")),
    **dict.fromkeys(("change", "step", "cause"), _("step")),
    **dict.fromkeys(("pdf", "scan"), _("file")),
    "agreement": _("agreement"),
    "approved_at": _("approved at"),
    "approved_name": _("approved by"),
    "case": _("case"),
    "line": _("line of an agreement"),
    "prepared_at": _("prepared at"),
    "prepared_name": _("prepared by"),
    "previous_agreement": _("earlier agreement"),
    "replaces": _("replaces"),
    "reviewed_at": _("reviewed at"),
    "reviewed_name": _("reviewed by"),
    "sha256": _("fingerprint"),
    "source_row": _("row of the source file"),
    "uncertainty_source": _("source of the uncertainty"),
}
_DETAILS = {
    "address": _("address"),
    "checked_against": _("checked against"),
    "email": _("e-mail"),
    "language": _("language"),
    "name": _("full name"),
    "next_number": _("next number"),
    "source": _("source of the values"),
    "username": _("username"),
}
#: Whole documents, which have pages of their own.
DOCUMENTS = frozenset({"document", "shown", "content", "risk_analysis"})
#: How many of an entry's records a list shows.
GLIMPSE = 3
LONGEST = 400
#: What else a record's name is made of, beyond the records that it refers to itself.
_NAME_NEEDS = {
    "samples.signoff": ("result__sample", "result__parameter"),
    "samples.supersession": ("evaluation__sample", "evaluation__parameter"),
}


def label_of(field: Field[Any, Any]) -> str:
    """Empty for a column that only ties records together or serves the machine, such as a report's secret address."""
    own = field.verbose_name if isinstance(field.verbose_name, Promise) else _COLUMNS.get(field.name, "")
    return capfirst(str(own))


def codes_of(field: Field[Any, Any]) -> Mapping[str, StrOrPromise]:
    """The words for the codes in a column that declares no choices."""
    if field.name == "verdict":
        return {each: statements.verdict_label(each) for each in engine.Verdict}
    if field.name == "reason" and field.model._meta.model_name == "evaluation":
        return {each: statements.reason_label(each) for each in engine.Reason}
    if field.name in ("subject", "subjects"):
        return dict(subject_choices())
    return LABELS if field.name == "cause" else {}


def parameter_names(field: Field[Any, Any], value: object) -> object:
    """Some columns hold parameters by their slugs."""
    if field.name in ("requested", "parameters", "parameter") and not field.is_relation and value:
        return [library.parameter_name(slug) or slug for slug in (value if isinstance(value, list) else [str(value)])]
    return value


def details_of(entry: Entry) -> list[tuple[str, object]]:
    """What the step noted besides its records."""
    noted = json.loads(entry.details).items()
    return [(str(capfirst(_DETAILS.get(key, key.replace("_", " ")))), value) for key, value in noted if value]


@dataclass(frozen=True)
class Covered:
    item: Item
    kind: str
    name: str
    #: The label of each column, with its value before and after.
    changes: list[tuple[str, str, str]]
    #: The record in the database is not the one that the trail vouches for, so its values are not shown.
    is_suspect: bool = False

    @property
    def is_edit(self) -> bool:
        return bool(self.item.previous) and self.item.previous != self.item.digest

    @property
    def fate(self) -> str:
        if not self.item.previous:
            return pgettext("record", "added")
        if not self.item.digest:
            return pgettext("record", "removed")
        return pgettext("record", "changed") if self.is_edit else pgettext("record", "unchanged")

    @property
    def reference(self) -> str:
        return f"{self.item.kind}:{self.item.record_id}"


class Reader:
    """It asks for names and states once for each kind of record."""

    def __init__(self) -> None:
        self.models = {kind_of(model): model for model in record_models()}
        self._names: dict[tuple[type[Model], int], str] = {}

    def kind_name(self, kind: str, *, plural: bool = False) -> str:
        if kind not in self.models:
            return kind
        meta = self.models[kind]._meta
        return str(capfirst(meta.verbose_name_plural if plural else meta.verbose_name))

    def name(self, model: type[Model], pk: int) -> str:
        self._learn(model, [pk])
        return self._names[model, pk] or f"#{pk}"

    def name_at(self, kind: str, pk: int | None) -> str:
        return self.name(self.models[kind], pk) if pk and kind in self.models else ""

    def read(self, items: Sequence[Item], *, whole: bool) -> list[Covered]:
        """With ``whole``, a record that was added shows its values too."""
        states: dict[tuple[str, int], str] = {}
        for kind in {each.kind for each in items} & self.models.keys():
            model, ids = self.models[kind], [each.record_id for each in items if each.kind == kind]
            self._learn(model, ids)
            if whole and model.append_only:
                states |= {(kind, pk): text for pk, text in snapshots(model, ids)}
        return [self._covered(each, states.get((each.kind, each.record_id), ""), whole) for each in items]

    def _covered(self, item: Item, state: str, whole: bool) -> Covered:
        model = self.models.get(item.kind)
        if model is None:
            return Covered(item, item.kind, f"#{item.record_id}", [])
        kind, name = self.kind_name(item.kind), self.name(model, item.record_id)
        if not (whole or item.before):
            return Covered(item, kind, name, [])
        pairs = item.changes()
        if model.append_only and not item.previous:
            if canonical.digest(state) != item.digest:
                return Covered(item, kind, name, [], is_suspect=True)
            pairs = {column: (None, value) for column, value in json.loads(state).items()}
        return Covered(item, kind, name, list(self._changes(model, pairs)))

    def _changes(self, model: type[Record], pairs: dict[str, tuple[object, object]]) -> Iterator[tuple[str, str, str]]:
        for field in (*model._meta.concrete_fields, *model._meta.many_to_many):
            if field.attname in pairs and not field.primary_key and (label := label_of(field)):
                before, after = (self._words(field, value) for value in pairs[field.attname])
                yield label, before, after

    def _words(self, field: Field[Any, Any], value: object) -> str:
        if field.name in DOCUMENTS and value:
            return str(_("(a whole document)"))
        if codes := codes_of(field):
            value = [codes.get(str(each), each) for each in (value if isinstance(value, list) else [value]) if each]
        return Truncator(in_words(field, parameter_names(field, value), self.name)).chars(LONGEST)

    def _learn(self, model: type[Model], ids: Iterable[int]) -> None:
        if not (wanted := [pk for pk in ids if (model, pk) not in self._names]):
            return
        direct = [field.name for field in model._meta.concrete_fields if field.is_relation]
        rows = model._base_manager.select_related(*direct, *_NAME_NEEDS.get(kind_of(model), ()))
        self._names |= dict.fromkeys([(model, pk) for pk in wanted], "")
        try:
            self._names |= {(model, each.pk): str(each) for each in rows.filter(pk__in=wanted)}
        except DAMAGE:
            return


def add_glimpses(entries: Sequence[Any], records: list[Record] | None) -> None:
    """Give each entry its ``size`` and the first few of its records as ``covered``: of these records, if given."""
    with_items = [each for each in entries if each.first_item is not None]
    if records is None:
        firsts = [each.first_item + place for each in with_items for place in range(GLIMPSE)]
        items = Item.objects.filter(pk__in=firsts)
    else:
        items = trail.items_of(records)
    own: dict[int, list[Item]] = {each.pk: [] for each in entries}
    for item in items.order_by("pk"):
        if item.entry_id in own and len(own[item.entry_id]) < GLIMPSE:
            own[item.entry_id].append(item)
    read = Reader().read([item for some in own.values() for item in some], whole=False)
    for entry in entries:
        entry.covered = [each for each in read if each.item.entry_id == entry.pk]
        entry.size = entry.last_item - entry.first_item + 1 if entry.first_item is not None else 0
        entry.noted = details_of(entry)
        entry.more = entry.size - len(entry.covered)


def kinds_in(entry: Entry, reader: Reader) -> list[tuple[str, str, int]]:
    """Each kind of record that the entry covers, its name, and how many there are."""
    counted = entry.items.values_list("kind").annotate(count=Count("pk")).order_by("-count", "kind")
    return [(kind, reader.kind_name(kind, plural=True), count) for kind, count in counted]
