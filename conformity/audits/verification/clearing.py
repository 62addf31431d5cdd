"""A second process replays batches of samples, from the last backwards, and names those that it finds in order.

It reports no fault. The first process replays every batch that was not cleared, so it finds the same alone.
"""

import json
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from django.db import connection

from conformity.audits.verification.verdicts import VerdictCheck
from conformity.jobs.second_process import SecondProcess, say
from conformity.trail.reading import consistent_view

#: With fewer batches, the check is over about as soon as a second process has started.
SHARED_FROM = 6
_ADDRESS = ("ENGINE", "NAME", "HOST", "PORT")


@contextmanager
def uncleared(batches: Sequence[list[int]], *, share: bool) -> Iterator[Iterator[list[int]]]:
    """The batches still to be replayed. The later they are asked for, the fewer they are."""
    if not share or len(batches) < SHARED_FROM:
        yield iter(batches)
        return

    def remaining(second: SecondProcess) -> Iterator[list[int]]:
        cleared = set()
        for place, batch in enumerate(batches):
            while not second.said.empty():
                cleared.add(second.said.get())
            if str(place) not in cleared:
                yield batch

    with closing(SecondProcess(clear, json.dumps([_address(), batches]))) as second:
        yield remaining(second)


def clear() -> None:
    address, batches = json.loads(input())
    # A check of a copy must not be cleared by the original.
    if address != _address():
        return
    with consistent_view():
        check = VerdictCheck(already_reported=set())
        for place, batch in reversed(list(enumerate(batches))):
            if not any(check.faults(batch)):
                say(place)


def _address() -> list[str]:
    return [str(connection.settings_dict[name]) for name in _ADDRESS]
