"""Authorising the reports of many orders at one sitting."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field

from conformity.accounts.models import User
from conformity.contracts.models import Order
from conformity.refusal import Refusal
from conformity.reports.draft import Draft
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


def by_order(samples: Iterable[Sample]) -> list[ReadyOrder]:
    found: dict[int, ReadyOrder] = {}
    for sample in samples:
        found.setdefault(sample.order_id, ReadyOrder(sample.order)).samples.append(sample)
    return list(found.values())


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
