"""A step is one transaction and one entry in the trail, covering every record written inside it."""

import secrets
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.apps import apps
from django.db import connection, transaction

from conformity.documents import Json
from conformity.trail import canonical, clock, context
from conformity.trail.inserting import insert_rows
from conformity.trail.snapshots import kind_of, snapshots

CHAIN_LOCK = 17025
#: A record's kind and id, its digests before and after, and its texts before and after.
Covered = tuple[str, int, str, str, str, str]


class Step:
    def __init__(self, action: str, by: Any, reason: str, details: Json) -> None:
        self.action, self.by, self.reason, self.details = action, by, reason, details
        self._before: dict[Any, dict[int, str]] = {}
        self._mentioned: set[tuple[Any, int]] = set()

    def added(self, model: Any, ids: Iterable[int]) -> None:
        """Cover rows that were just inserted."""
        before = self._before.setdefault(model._meta.concrete_model, {})
        for pk in ids:
            before.setdefault(pk, "")

    def changing(self, model: Any, ids: Iterable[int]) -> None:
        """Cover rows that are about to change, keeping how they stand now."""
        before = self._before.setdefault(model._meta.concrete_model, {})
        before.update(snapshots(model, {pk for pk in ids if pk not in before}))

    def mention(self, *records: Any) -> None:
        """Put this step in the history of records that it may leave unchanged."""
        for model in {record._meta.concrete_model for record in records}:
            ids = [record.pk for record in records if record._meta.concrete_model is model]
            self.changing(model, ids)
            self._mentioned.update((model, pk) for pk in ids)

    def write(self, *, always: bool = False) -> None:
        items = list(self._items())
        self._before.clear()
        self._mentioned.clear()
        if items or always:
            _append(self, items)

    def _items(self) -> Iterator[Covered]:
        for model, states in self._before.items():
            kind, now = kind_of(model), dict(snapshots(model, states))
            for pk, before in sorted(states.items()):
                after = now.get(pk, "")
                if before != after or (model, pk) in self._mentioned:
                    # An append-only row is its own "after", so the trail need not hold a copy.
                    texts = ("", "") if model.append_only or before == after else (before, after)
                    yield kind, pk, before and canonical.digest(before), after and canonical.digest(after), *texts


open_step: ContextVar[Step | None] = ContextVar("step", default=None)


@contextmanager
def step(action: str, *, by: Any = None, reason: str = "", **details: Any) -> Iterator[Step]:
    """Open a transaction, and log what is written in it as one entry. A step that changes nothing logs nothing.

    Steps run one at a time across all processes, so state that is read inside one holds until it ends.
    ``by`` is the signed-in user unless given; ``details`` are JSON values shown with the entry.
    """
    outer = open_step.get()
    if outer is not None:
        # Entries must follow the order of changes, or one record's "before" would not be its last "after".
        outer.write()
    current = Step(action, by or (outer.by if outer else context.current.get().user), reason, details)
    with transaction.atomic():
        if outer is None and connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [CHAIN_LOCK])
        token = open_step.set(current)
        try:
            yield current
            current.write()
        finally:
            open_step.reset(token)


@contextmanager
def joined_step(action: str) -> Iterator[Step]:
    """The open step, or else one of its own under this action."""
    if (outer := open_step.get()) is not None:
        yield outer
    else:
        with step(action) as own:
            yield own


def give_way() -> None:
    """Between the steps of long work. SQLite keeps no queue for its lock: who waits asks again every 0.1 s."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        time.sleep(0.11)


def note(action: str, *about: Any, by: Any = None, reason: str = "", **details: Any) -> None:
    """Log an event that changes no record, such as a sign-in."""
    with step(action, by=by, reason=reason, **details) as event:
        event.mention(*about)
        event.write(always=True)


def _append(finished: Step, items: list[Covered]) -> None:
    entries = apps.get_model("trail", "Entry")
    number, previous_hash = entries.objects.order_by("-number").values_list("number", "hash").first() or (
        0,
        canonical.GENESIS,
    )
    user = finished.by if getattr(finished.by, "pk", None) else None
    entry = entries(
        number=number + 1,
        form=canonical.FORM,
        at=clock.now(),
        user_id=user.pk if user else None,
        actor=user.get_username() if user else "",
        channel=context.current.get().channel,
        action=finished.action,
        reason=finished.reason,
        details=canonical.to_text(finished.details),
        salt=secrets.token_hex(16),
        previous_hash=previous_hash,
    )
    entry.digest = canonical.entry_digest(
        entry.header(), canonical.item_digests(entry.salt, (each[:4] for each in items))
    )
    entry.hash = canonical.link(previous_hash, entry.digest)
    entry.save(force_insert=True)
    columns = ("entry_id", "kind", "record_id", "previous", "digest", "before", "after")
    if items:
        insert_rows(apps.get_model("trail", "Item"), columns, ((entry.number, *each) for each in items))
