"""A record's history, read from the trail."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import Model, Prefetch
from django.http import HttpRequest
from django.utils.functional import Promise
from django.utils.text import capfirst

from conformity.pages.paging import Page, page_of
from conformity.pages.values import in_words
from conformity.trail import selectors
from conformity.trail.models import Entry, Item


def history_page(request: HttpRequest, records: list[Model]) -> Page[Entry]:
    """Entries, newest first, each with ``changed``: the label, old and new value of each field it edited."""
    edits = Prefetch("items", selectors.items_of(records).exclude(before="").exclude(after=""), to_attr="edits")
    page: Page[Any] = page_of(request, selectors.history(records).reverse().prefetch_related(edits))
    for entry in page:
        entry.changed = [change for item in entry.edits for change in _changes(item)]
    return page


def _changes(item: Item) -> Iterator[tuple[str, ...]]:
    fields = {getattr(field, "attname", ""): field for field in apps.get_model(item.kind)._meta.get_fields()}
    for name, values in item.changes().items():
        field = fields.get(name)
        # A column with no label of its own, such as who signed and when, only repeats what its entry says.
        if isinstance(label := getattr(field, "verbose_name", None), Promise):
            yield capfirst(str(label)), *(in_words(field, value) for value in values)
