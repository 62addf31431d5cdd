"""Keeps what this version stores in tests/promises/stored/, for every later version to open."""

import json
import lzma
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from conformity.engine.forms import FORMS
from labcompliance import __version__

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "tests" / "promises" / "stored" / __version__
PASSPHRASE = "a fictional laboratory"
OPEN_LABORATORY = "from conformity.demo.laboratory import open_laboratory; open_laboratory()"


def run(data: Path, *arguments: object) -> None:
    variables = {"LABCOMPLIANCE_DATA": str(data), "DATABASE_URL": "", "LABCOMPLIANCE_PASSPHRASE": PASSPHRASE}
    command = [sys.executable, "-m", "labcompliance", *map(str, arguments)]
    subprocess.run(command, env=os.environ | variables, check=True)


def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    return member


def keep_corpus() -> None:
    sys.path.insert(0, str(ROOT))
    from tests.promises import corpus, inventing

    for name in (corpus.INVENTED, corpus.DECREE):
        shutil.copy(FOLDER.with_name("0.1.0") / name, FOLDER)
    with lzma.open(FOLDER / corpus.FILE, "wt", encoding="utf-8") as file:
        for case in inventing.invent(FOLDER):
            answer = corpus.answer(case, FOLDER, FORMS[max(FORMS)])
            print(json.dumps(case | {"answer": answer}, ensure_ascii=False), file=file)


def main() -> None:
    FOLDER.mkdir(parents=True)
    keep_corpus()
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
