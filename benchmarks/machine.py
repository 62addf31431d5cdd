"""What the figures were measured on."""

import os
import platform
import re
import sqlite3
from importlib.metadata import version
from pathlib import Path

from benchmarks.measuring import run

_SERVER_VERSION = "import psycopg, sys; print(psycopg.connect(sys.argv[1]).info.parameter_status('server_version'))"


def description(postgresql: str) -> str:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    software = [f"Python {platform.python_version()}", f"Django {version('django')}", f"suncal {version('suncal')}"]
    software.append(f"SQLite {sqlite3.sqlite_version}")
    if postgresql:
        software.append(f"PostgreSQL {run('-c', _SERVER_VERSION, postgresql).output.split()[0]}")
    return (
        f"{_processor()}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}; "
        f"load average {os.getloadavg()[0]:.1f} at the start.\n{', '.join(software)}."
    )


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", listing.read_text()) if listing.exists() else None
    return named[1] if named else platform.machine()
