"""What a service needs besides the samples: the time, the catalog and the agreed terms, each looked up once."""

import datetime as dt
from collections.abc import Iterable
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from conformity import engine
from conformity.accounts.models import Laboratory, User
from conformity.catalog.models import Parameter
from conformity.catalog.selectors import engine_catalog
from conformity.contracts.models import Order
from conformity.contracts.selectors import Coverage, NotCovered
from conformity.contracts.terms import Terms
from conformity.refusal import Refusal
from conformity.samples.judging import Judge
from conformity.samples.loading import LoadedSample, load_samples, parameters_by_id
from conformity.samples.models import Sample
from conformity.samples.services.methods import Methods
from conformity.trail import clock

Samples = Iterable[Sample] | QuerySet[Sample]


def about(number: str, refusal: Refusal) -> Refusal:
    """The same refusal, with the sample named."""
    if not number:
        return refusal
    return type(refusal)(_("Sample %(number)s: %(cause)s") % {"number": number[:60], "cause": refusal})


class Lookups:
    """It remembers what it finds, so a service that writes makes its own, inside its step."""

    def __init__(self, by: User) -> None:
        self.by, self.now, self.methods = by, clock.now(), Methods(by)
        self._orders: dict[int, Order] = {}
        self._coverage: dict[int | None, Coverage] = {}
        self._terms: dict[tuple[object, ...], Terms] = {}
        self._judges: dict[int, Judge] = {}

    @cached_property
    def zone(self) -> dt.tzinfo:
        return Laboratory.get().zone

    @cached_property
    def today(self) -> dt.date:
        return self.day(self.now)

    @cached_property
    def parameters(self) -> dict[int, Parameter]:
        return parameters_by_id()

    @cached_property
    def by_slug(self) -> dict[str, Parameter]:
        return {parameter.slug: parameter for parameter in self.parameters.values()}

    @cached_property
    def catalog(self) -> engine.Catalog:
        return engine_catalog()

    def day(self, moment: dt.datetime) -> dt.date:
        return moment.astimezone(self.zone).date()

    def parameter(self, name: str) -> Parameter:
        if name in self.by_slug:
            return self.by_slug[name]
        if (known := self.catalog.find(name)) is None:
            raise Refusal(
                _("The catalog has no parameter “%(name)s”. Check the spelling, or ask the quality manager to add it.")
                % {"name": name[:100]}
            )
        return self.by_slug[known.slug]

    def current(self, order: Order) -> Order:
        """As it stands now. An import previews its samples under one that is not saved yet."""
        if order.pk and order.pk not in self._orders:
            self._orders[order.pk] = Order.objects.get(pk=order.pk)
        return self._orders.get(order.pk, order)

    def load(self, samples: Samples) -> list[LoadedSample]:
        return load_samples(samples, self.parameters)

    def terms(self, loaded: LoadedSample) -> Terms | None:
        """What the sample is judged by, if a statement is requested. Raises ``NotCovered`` if nothing says."""
        order, revision = loaded.sample.order, loaded.revision
        if not order.statement_requested or loaded.is_rejected:
            return None
        on = self.day(loaded.start.at) if loaded.start else self.today
        asked = (order.pk, revision.subject, revision.point_id, on, *revision.requested)
        if asked not in self._terms:
            if order.pk not in self._coverage:
                self._coverage[order.pk] = Coverage(order)
            coverage = self._coverage[order.pk]
            self._terms[asked] = coverage.terms(revision.subject, revision.requested, point=revision.point_id, on=on)
        return self._terms[asked]

    def uncovered(self, loaded_samples: Iterable[LoadedSample]) -> str:
        """Who must do what, for the first of these samples that needs an agreement and has none."""
        for loaded in loaded_samples:
            try:
                self.terms(loaded)
            except NotCovered as refusal:
                return str(about(loaded.sample.number, refusal))
        return ""

    def judge_for(self, loaded: LoadedSample) -> Judge | None:
        try:
            terms = self.terms(loaded)
        except NotCovered:
            return None
        if terms is None:
            return None
        if terms.line.pk not in self._judges:
            self._judges[terms.line.pk] = Judge(terms, self.by_slug)
        return self._judges[terms.line.pk]
