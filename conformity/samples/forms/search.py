import re
from collections.abc import Iterable

from django import forms
from django.db import connection
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity import engine, statements
from conformity.clients.models import Client
from conformity.contracts.models import Order
from conformity.library import subject_choices
from conformity.pages.forms import DateInput
from conformity.pages.requests import ids_in
from conformity.samples.models import Sample, SampleRevision, State

WAITING = {
    "": _("All samples"),
    "results": _("Waiting for results"),
    "review": _("Waiting for review"),
    "agreement": _("Waiting for an agreement"),
}
_SEARCHED = (
    *("number", "order__number", "order__reference", "order__client__name"),
    *("revision__label", "revision__description", "revision__point__name"),
)
_LOOKUPS = {
    "order": "order",
    "state": "state",
    "verdict": "verdict",
    "since": "revision__sampled_on__gte",
    "until": "revision__sampled_on__lte",
}


def holding(text: str, *columns: str) -> Q:
    """That one of the columns holds the text, in any letter case. SQLite's LIKE knows the case of ASCII only."""
    is_plain = text.isascii() or connection.vendor != "sqlite"
    lookup, sought = ("icontains", text) if is_plain else ("iregex", re.escape(text))
    return Q(*((f"{column}__{lookup}", sought) for column in columns), _connector=Q.OR)


def with_none(choices: Iterable[tuple[str, StrOrPromise]]) -> list[tuple[str, StrOrPromise]]:
    return [("", "—"), *choices]


def selected(data: QueryDict) -> QuerySet[Sample]:
    """The samples that were ticked in a list."""
    return Sample.objects.filter(pk__in=ids_in(data, "sample")).order_by("pk")


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Search"), required=False, max_length=200, widget=forms.SearchInput)
    client = forms.ModelChoiceField(Client.objects.all(), label=_("Client"), required=False, empty_label="—")
    subject = forms.ChoiceField(label=_("Subject"), required=False, choices=lambda: with_none(subject_choices()))
    verdict = forms.ChoiceField(
        label=_("Verdict"),
        required=False,
        choices=lambda: with_none((each.value, statements.verdict_label(each)) for each in engine.Verdict),
    )
    state = forms.ChoiceField(label=_("State"), required=False, choices=with_none(State.choices))
    since = forms.DateField(label=_("Sampled from"), required=False, widget=DateInput)
    until = forms.DateField(label=_("Sampled until"), required=False, widget=DateInput)
    waiting = forms.ChoiceField(required=False, choices=WAITING.items(), widget=forms.HiddenInput)
    order = forms.ModelChoiceField(Order.objects.all(), required=False, widget=forms.HiddenInput)

    def samples(self) -> QuerySet[Sample]:
        """Newest first. A filter that cannot be read finds nothing, rather than too much."""
        if not self.is_valid():
            return Sample.objects.none()
        asked = self.cleaned_data
        found = Sample.objects.filter(**{lookup: asked[name] for name, lookup in _LOOKUPS.items() if asked[name]})
        if asked["waiting"]:
            found = found.filter(**{f"awaits_{asked['waiting']}": True})
        # With a join, SQLite would gather all of a client's or a subject's samples before it took the newest.
        if asked["client"]:
            found = found.filter(Exists(Order.objects.filter(pk=OuterRef("order"), client=asked["client"])))
        if asked["subject"]:
            found = found.filter(
                Exists(SampleRevision.objects.filter(pk=OuterRef("revision"), subject=asked["subject"]))
            )
        if asked["q"]:
            found = found.filter(holding(asked["q"], *_SEARCHED))
        return found.select_related("order__client", "revision__point").order_by("-pk")
