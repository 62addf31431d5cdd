"""Makes ``.venv`` and installs the project in it, unless that is already done. Needs only the standard library."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare(*extras: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"LabCompliance needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    wanted = hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")))
    stamps = [VENV / f"installed-{part}-{wanted.hexdigest()[:12]}" for part in ("project", *extras)]
    if not all(stamp.exists() for stamp in stamps):
        print("Installing into .venv. This takes a minute or two, once.", flush=True)
        if not any(VENV.glob("installed-*")):
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        target = f".[{','.join(extras)}]" if extras else "."
        _require("-m", "pip", "install", "--quiet", "--constraint", "constraints.txt", "--editable", target)
        for stamp in stamps:
            stamp.touch()
    _require("-m", "conformity.language.compiler")
    # pip does this for an ordinary install. Where Python may not cache bytecode, every start would compile it anew.
    _require("-m", "compileall", "-q", "conformity", "labcompliance")


def become(*arguments: str) -> None:
    """Hand over to the environment's Python, so that Ctrl+C and other signals reach it."""
    os.chdir(ROOT)
    if os.name == "nt":
        sys.exit(subprocess.call([PYTHON, *arguments]))
    os.execv(PYTHON, [str(PYTHON), *arguments])


def _require(*arguments: str) -> None:
    if status := subprocess.call([PYTHON, *arguments], cwd=ROOT):
        sys.exit(status)


if __name__ == "__main__":
    prepare(*sys.argv[1:])
