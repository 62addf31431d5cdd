"""How long jobs wait. Everything follows the length of a lease, so that one variable speeds up all recovery."""

import datetime as dt
import os

MAX_ATTEMPTS = 3


def lease() -> dt.timedelta:
    """How long a silent worker keeps its job."""
    return dt.timedelta(seconds=float(os.environ.get("LABCOMPLIANCE_JOB_LEASE") or 60))


def heartbeat() -> dt.timedelta:
    return lease() / 4


def sweep_interval() -> dt.timedelta:
    return lease() / 12


def pause_after(attempts: int) -> dt.timedelta:
    return lease() / 12 * attempts**2
