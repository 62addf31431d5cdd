"""Lets the demo's events happen in the past, and in the order of their times."""

import datetime as dt
import heapq
from collections.abc import Callable
from contextlib import AbstractContextManager
from itertools import count
from zoneinfo import ZoneInfo

from conformity.trail import clock


class Calendar:
    def __init__(self, zone: ZoneInfo) -> None:
        self.zone = zone
        self.today = clock.now().astimezone(zone).date()
        self._events: list[tuple[dt.datetime, int, Callable[[], object]]] = []
        self._order = count()

    def moment(self, days_ago: int, hour: float) -> dt.datetime:
        return dt.datetime.combine(self.today, dt.time(), self.zone) + dt.timedelta(days=-days_ago, hours=hour)

    def at(self, days_ago: int, hour: float) -> AbstractContextManager[None]:
        return clock.stopped_at(self.moment(days_ago, hour))

    def plan(self, days_ago: int, hour: float, event: Callable[[], object]) -> None:
        """An event that would fall today or later has not happened yet, which leaves work for the demo's users."""
        if days_ago > 0:
            heapq.heappush(self._events, (self.moment(days_ago, hour), next(self._order), event))

    def live_through(self) -> None:
        while self._events:
            moment, _order, event = heapq.heappop(self._events)
            with clock.stopped_at(moment):
                event()
