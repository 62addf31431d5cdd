"""Work on samples is drafted in memory while others go on writing, and then saved in one short step."""

import datetime as dt
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Generic, TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from conformity import engine
from conformity.accounts.models import Laboratory, User
from conformity.catalog.models import Parameter
from conformity.catalog.selectors import engine_catalog
from conformity.contracts.models import Agreement, Deviation, Order
from conformity.contracts.selectors import Coverage, NotCovered, Terms
from conformity.contracts.services import freeze_order
from conformity.refusal import Refusal
from conformity.samples import actions
from conformity.samples.loading import LoadedSample, load_samples, parameters_by_id
from conformity.samples.models import Sample, Start, State
from conformity.samples.services.judging import Judge, bring_up_to_date
from conformity.samples.services.saving import save_samples
from conformity.samples.services.unsaved import unsaved
from conformity.trail import clock, steps
from conformity.trail.models import Entry

T = TypeVar("T")


def about(number: str, refusal: Refusal) -> Refusal:
    """The same refusal, with the sample named."""
    if not number:
        return refusal
    return type(refusal)(_("Sample %(number)s: %(cause)s") % {"number": number[:60], "cause": refusal})


def note_coverage(samples: QuerySet[Sample]) -> None:
    """Keep the list of samples that wait for an agreement true. Those that have started are judged instead."""
    unstarted = samples.filter(state=State.REGISTERED)
    coverage: dict[int, Coverage] = {}
    uncovered = []
    for sample in unstarted.filter(order__statement_requested=True).select_related("order", "revision"):
        if sample.order_id not in coverage:
            coverage[sample.order_id] = Coverage(sample.order)
        revision = sample.revision
        try:
            coverage[sample.order_id].terms(revision.subject, revision.requested, point=revision.point_id)
        except NotCovered:
            uncovered.append(sample.pk)
    unstarted.update(awaits_agreement=False)
    Sample.objects.filter(pk__in=uncovered).update(awaits_agreement=True)


class Bench:
    """The loaded_samples being worked on, and what they are judged by. Nothing here writes before ``save``."""

    def __init__(self, by: User, action: str = "") -> None:
        self.by, self.action, self.now = by, action, clock.now()
        self.changed: dict[LoadedSample, None] = {}
        self._since = Entry.objects.order_by("-number").values_list("number", flat=True).first() or 0
        self._stamps: dict[int, int] = {}
        self._coverage: dict[int, Coverage] = {}
        self._terms: dict[tuple[object, ...], Terms] = {}
        self._judges: dict[int, Judge] = {}
        self._agreements: dict[int, Agreement] = {}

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

    def open(self, samples: Iterable[Sample] | QuerySet[Sample]) -> list[LoadedSample]:
        loaded_samples = load_samples(samples, self.parameters)
        self._stamps.update((loaded.sample.pk, loaded.sample.stamp) for loaded in loaded_samples)
        return loaded_samples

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

    def starting(self, loaded: LoadedSample, reason: str, *, by_first_result: bool = False) -> Start:
        """The record of the start, if testing may start (ISO/IEC 17025, 7.1.3)."""
        if loaded.is_rejected:
            raise Refusal(_("It was rejected on receipt. To test it after all, change its state on receipt."))
        try:
            terms = self.terms(loaded)
        except NotCovered as uncovered:
            if not reason:
                raise NotCovered(uncovered, _("If the sample cannot wait, start it with a stated reason.")) from None
        else:
            reason = ""
            if terms is not None:
                self._agreements[loaded.sample.order_id] = terms.agreement
        return unsaved(Start, by_first_result=by_first_result, reason=reason, by_id=self.by.pk, at=self.now)

    def settle(self, loaded: LoadedSample) -> None:
        """Judge the loaded as it now stands, and have it saved."""
        judge = self.judge_for(loaded)
        try:
            bring_up_to_date(loaded, judge, self.now)
        except Refusal as refusal:
            raise about(loaded.sample.number, refusal) from None
        wanted = loaded.sample.order.statement_requested and not loaded.is_rejected
        loaded.sample.awaits_agreement = wanted and judge is None
        self.changed[loaded] = None

    def is_out_of_date(self) -> bool:
        """Whether anything that the draft rests on may have changed. Ask inside a step."""
        later = set(Entry.objects.filter(number__gt=self._since).values_list("action", flat=True))
        if not later:
            return False
        numbers = [each.sample.number for each in self.changed if each.sample.pk is None]
        return (
            not later.issubset(actions.ON_SAMPLES_ONLY)
            or dict(Sample.objects.filter(pk__in=self._stamps).values_list("pk", "stamp")) != self._stamps
            or Sample.objects.filter(number__in=numbers).exists()
        )

    def save(self, reason: str) -> None:
        """One entry for each client, so that an evidence pack shows nothing of another."""
        by_client: dict[int, list[LoadedSample]] = {}
        for loaded in self.changed:
            by_client.setdefault(loaded.sample.order.client_id, []).append(loaded)
        for loaded_samples in by_client.values():
            frozen = self._freeze_orders(loaded_samples)
            with steps.step(self.action, by=self.by, reason=reason) as step:
                save_samples(loaded_samples, step, on=self.today)
                self._note_late_terms(loaded_samples)
            if frozen:
                note_coverage(Sample.objects.filter(order__in=frozen))

    def _note_late_terms(self, loaded_samples: list[LoadedSample]) -> None:
        """A time of measurement that is entered after the start can still show that the terms came after testing."""
        began: dict[Order, dt.datetime] = {}
        for loaded in loaded_samples:
            order, moment = loaded.sample.order, loaded.testing_began_at
            if order.statement_requested and loaded.start and moment and moment < loaded.start.at:
                began[order] = min(moment, began.get(order, moment))
        for order, moment in began.items():
            recorded = set(order.deviations.values_list("kind", flat=True))
            if order.requested_at and order.requested_at > moment and Deviation.Kind.LATE_REQUEST not in recorded:
                order.deviations.create(kind=Deviation.Kind.LATE_REQUEST, by=self.by)
            agreed_at = order.agreement and order.agreement.in_force_at
            if agreed_at and agreed_at > moment and recorded <= {Deviation.Kind.LATE_REQUEST}:
                order.deviations.create(kind=Deviation.Kind.LATE_AGREEMENT, agreement=order.agreement, by=self.by)

    def _freeze_orders(self, loaded_samples: list[LoadedSample]) -> list[Order]:
        began: dict[Order, list[dt.datetime]] = {}
        for loaded in loaded_samples:
            if not loaded.sample.order.is_frozen and (moment := loaded.testing_began_at):
                began.setdefault(loaded.sample.order, []).append(moment)
        for order, moments in began.items():
            freeze_order(order, by=self.by, agreement=self._agreements.get(order.pk), at=min(moments))
        return list(began)


class Plan(Generic[T]):
    """Drafts at once, writing nothing. ``commit`` saves the draft, or drafts again if the records have moved on."""

    def __init__(self, action: str, draft: Callable[[Bench], T], *, by: User, reason: str = "") -> None:
        self._action, self._draft, self._by, self._reason = action, draft, by, reason
        self._redraft()

    def _redraft(self) -> None:
        self.bench = Bench(self._by, self._action)
        self.outcome = self._draft(self.bench)
        self._spent = False

    def commit(self) -> T:
        with steps.step(self._action, by=self._by):
            if self._spent or self.bench.is_out_of_date():
                self._redraft()
            # Saving gives the draft its keys, so it cannot be used again after a rollback.
            self._spent = True
            self.bench.save(self._reason)
        return self.outcome
