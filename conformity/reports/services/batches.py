"""Authorising the reports of many orders at one sitting."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field

from conformity.accounts.models import User
from conformity.contracts.models import Order
from conformity.refusal import Refusal
from conformity.reports import selectors
from conformity.reports.draft import MOST_SAMPLES, Draft
from conformity.reports.models import Signature
from conformity.reports.services.issuing import authorise, require_signatory
from conformity.samples.models import Sample


@dataclass
class ReadyOrder:
    order: Order
    samples: list[Sample] = field(default_factory=list)

    @property
    def mark(self) -> str:
        """Names the order as it stands: it is another as soon as a sample is added or changed."""
        state = repr([(sample.pk, sample.stamp) for sample in self.samples])
        return f"{self.order.pk}-{hashlib.sha256(state.encode()).hexdigest()[:16]}"

    def drafts(self, *, separately: bool, annex: bool) -> list[Draft]:
        groups = [[sample] for sample in self.samples] if separately else [self.samples]
        return [Draft(samples, annex=annex) for samples in groups]


def ready_orders(orders: Iterable[Order]) -> list[ReadyOrder]:
    """Each with as many of its ready samples as one report takes."""
    found = {order.pk: ReadyOrder(order) for order in orders}
    for sample in selectors.ready_samples().filter(order__in=found):
        if len(found[sample.order_id].samples) < MOST_SAMPLES:
            found[sample.order_id].samples.append(sample)
    return [each for each in found.values() if each.samples]


def authorise_many(drafts: Iterable[Draft], *, by: User) -> tuple[list[Signature], list[str]]:
    """The signatures, and why the other drafts got none."""
    require_signatory(by)
    signatures, refused = [], []
    for draft in drafts:
        try:
            signatures.append(authorise(draft, by=by))
        except Refusal as refusal:
            refused.append(f"{draft.samples[0].order}: {refusal}")
    return signatures, refused
