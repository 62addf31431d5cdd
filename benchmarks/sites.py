"""Data folders and databases that exist for one measurement."""

import hashlib
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.measuring import Run, run
from benchmarks.options import Options

_STATEMENT = "import psycopg, sys; psycopg.connect(sys.argv[1], autocommit=True).execute(sys.argv[2])"


class Site:
    """One database. Its copies share its data folder."""

    def __init__(self, folder: Path, server: str, name: str = "first") -> None:
        self.folder, self.server = folder, server
        path = folder / f"{name}.sqlite3"
        self.database = f"benchmark_{hashlib.sha256(bytes(path)).hexdigest()[:16]}" if server else str(path)
        address = urlsplit(server)._replace(path=self.database).geturl() if server else f"sqlite:///{path}"
        self.variables = {
            "LABCOMPLIANCE_DATA": str(folder),
            "DATABASE_URL": address,
            "CELERY_BROKER_URL": "",
            "EMAIL_URL": "",
            "LABCOMPLIANCE_PUBLIC_URL": "http://localhost",
        }

    def run(self, module: str, *arguments: object) -> Run:
        return run("-m", module, *arguments, variables=self.variables)

    def create(self, like: "Site | None" = None) -> None:
        self.drop()
        self.folder.mkdir(parents=True, exist_ok=True)
        if self.server:
            self._execute(f"CREATE DATABASE {self.database}" + (f" TEMPLATE {like.database}" if like else ""))
        elif like:
            for part in like._files():
                shutil.copy(part, str(part).replace(like.database, self.database))

    def drop(self) -> None:
        if self.server:
            self._execute(f"DROP DATABASE IF EXISTS {self.database} WITH (FORCE)")
        for part in self._files():
            part.unlink()

    @contextmanager
    def copy(self) -> Iterator["Site"]:
        other = Site(self.folder, self.server, "copy")
        try:
            other.create(like=self)
            yield other
        finally:
            other.drop()

    def _files(self) -> list[Path]:
        return list(self.folder.glob(f"{Path(self.database).name}*"))

    def _execute(self, statement: str) -> None:
        run("-c", _STATEMENT, self.server, statement)


@contextmanager
def new_laboratory(options: Options, kind: str) -> Iterator[Site]:
    """A laboratory with methods, clients and agreements, and no sample yet."""
    site = Site(options.folder / kind, options.servers[kind])
    try:
        site.create()
        site.run("benchmarks.laboratory")
        yield site
    finally:
        site.drop()
