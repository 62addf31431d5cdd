"""What work on samples means for their orders."""

import datetime as dt

from django.db.models import QuerySet

from conformity.accounts.models import User
from conformity.contracts.models import Deviation, Order
from conformity.contracts.selectors import Coverage, NotCovered
from conformity.contracts.services import freeze_order
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Sample, State
from conformity.samples.services.lookups import Lookups


def freeze_orders(loaded_samples: list[LoadedSample], lookups: Lookups) -> list[Order]:
    """Fix the terms of those whose testing begins with these samples."""
    beginning: dict[Order, list[LoadedSample]] = {}
    for loaded in loaded_samples:
        if loaded.start and not loaded.sample.order.is_frozen:
            beginning.setdefault(loaded.sample.order, []).append(loaded)
    for order, own in beginning.items():
        judge = next(filter(None, map(lookups.judge_for, own)), None)
        began = min(filter(None, (loaded.testing_began_at for loaded in own)))
        freeze_order(order, by=lookups.by, agreement=judge.terms.agreement if judge else None, at=began)
    return list(beginning)


def note_late_terms(loaded_samples: list[LoadedSample], by: User) -> None:
    """A time of measurement that is entered after the start can still show that the terms came after testing."""
    began: dict[Order, dt.datetime] = {}
    for loaded in loaded_samples:
        order, moment = loaded.sample.order, loaded.testing_began_at
        if order.statement_requested and loaded.start and moment and moment < loaded.start.at:
            began[order] = min(moment, began.get(order, moment))
    for order, moment in began.items():
        recorded = set(order.deviations.values_list("kind", flat=True))
        if order.requested_at and order.requested_at > moment and Deviation.Kind.LATE_REQUEST not in recorded:
            order.deviations.create(kind=Deviation.Kind.LATE_REQUEST, by=by)
        agreed_at = order.agreement and order.agreement.in_force_at
        if agreed_at and agreed_at > moment and recorded <= {Deviation.Kind.LATE_REQUEST}:
            order.deviations.create(kind=Deviation.Kind.LATE_AGREEMENT, agreement=order.agreement, by=by)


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
