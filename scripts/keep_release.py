"""Keeps what this version stores in tests/promises/stored/, for every later version to open."""

import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from labcompliance import __version__

FOLDER = Path(__file__).resolve().parents[1] / "tests" / "promises" / "stored" / __version__
PASSPHRASE = "a fictional laboratory"
OPEN_LABORATORY = "from conformity.demo.laboratory import open_laboratory; open_laboratory()"


def run(data: Path, *arguments: object) -> None:
    variables = {"LABCOMPLIANCE_DATA": str(data), "DATABASE_URL": "", "LABCOMPLIANCE_PASSPHRASE": PASSPHRASE}
    command = [sys.executable, "-m", "labcompliance", *map(str, arguments)]
    subprocess.run(command, env=os.environ | variables, check=True)


def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    return member


def main() -> None:
    FOLDER.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        demo, new = Path(scratch, "demo"), Path(scratch, "new")
        run(demo, "demo", "--no-serve")
        run(demo, "evidence", "--client", "HEATING", "--output", FOLDER / "evidence.zip")
        with tarfile.open(FOLDER / "data.tar.xz", "w:xz") as archive:
            archive.add(demo, ".", filter=anonymous)
        # A backup of the demo would hold all its PDFs a second time.
        run(new, "migrate", "-v0")
        run(new, "shell", "-v0", "-c", OPEN_LABORATORY)
        run(new, "backup", FOLDER / "encrypted.backup")


if __name__ == "__main__":
    main()
