"""The one core that is measured on, and what the figures should say of the machine."""

import os
import platform
import re
import sqlite3
from importlib.metadata import version
from pathlib import Path


def keep_to_one_core() -> None:
    """Every process started afterwards inherits this. ``taskset`` before the command chooses the core."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def description(*, postgresql: bool) -> str:
    named = re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    database = "PostgreSQL, timed by the clock" if postgresql else f"SQLite {sqlite3.sqlite_version}"
    return (
        f"{named[1] if named else platform.machine()}, one core of {os.cpu_count()}, {memory:.0f} GB, "
        f"load average {os.getloadavg()[0]:.1f} at the start.\n"
        f"Python {platform.python_version()}, Django {version('django')}, {database}."
    )
