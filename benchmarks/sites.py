"""A data folder and its database, which exist for one run."""

import secrets
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.versions import Cost, Version

# In a process of its own, because a child's peak memory begins at the size of its parent.
_EXECUTE = "import psycopg, sys; psycopg.connect(sys.argv[1], autocommit=True).execute(sys.argv[2])"


class Site:
    """``server`` is the address of a PostgreSQL server, or empty for SQLite. ``like`` is a site to copy."""

    def __init__(self, version: Version, parent: Path, server: str, like: "Site | None" = None) -> None:
        self.version, self.server = version, server
        self.database = f"benchmark_{secrets.token_hex(6)}"
        self.folder = parent / self.database
        self.variables = {
            "LABCOMPLIANCE_DATA": str(self.folder),
            "DATABASE_URL": urlsplit(server)._replace(path=self.database).geturl() if server else "",
            "CELERY_BROKER_URL": "",
            "EMAIL_URL": "",
            "LABCOMPLIANCE_PUBLIC_URL": "http://localhost",
        }
        if like:
            shutil.copytree(like.folder, self.folder)
        else:
            self.folder.mkdir()
        if server:
            self._execute(server, f"CREATE DATABASE {self.database} TEMPLATE {like.database if like else 'template0'}")

    def run(self, module: str, *arguments: object) -> Cost:
        return self.version.run(module, *arguments, variables=self.variables)

    def migrate(self) -> None:
        self.run("labcompliance", "migrate", "--no-input")
        if self.server:
            # What the server's own autovacuum does after a while.
            self._execute(self.variables["DATABASE_URL"], "VACUUM ANALYZE")

    def drop(self) -> None:
        if self.server:
            self._execute(self.server, f"DROP DATABASE {self.database} WITH (FORCE)")
        shutil.rmtree(self.folder)

    def _execute(self, address: str, statement: str) -> None:
        if subprocess.run([sys.executable, "-c", _EXECUTE, address, statement]).returncode:
            raise RuntimeError(f"PostgreSQL did not carry out {statement}. Check the address after --postgresql.")
