"""The data folder: the SQLite file, stored files and generated secrets."""

import os
import secrets
from pathlib import Path

import platformdirs

VARIABLE = "LABCOMPLIANCE_DATA"


def data_folder(default_name: str = "labcompliance") -> Path:
    named = os.environ.get(VARIABLE)
    return Path(named).expanduser().resolve() if named else platformdirs.user_data_path(default_name, appauthor=False)


def secret_key(folder: Path) -> str:
    """The installation's secret, made on first use and readable by its owner alone."""
    path = folder / "keys" / "secret-key"
    if not path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(mode=0o700, exist_ok=True)
        temporary = path.with_name(f".{secrets.token_hex(8)}")
        temporary.touch(mode=0o600)
        temporary.write_text(secrets.token_urlsafe(50))
        try:
            # Linking fails if the name exists, so processes that start together agree on one key.
            os.link(temporary, path)
        except FileExistsError:
            pass
        except OSError:
            temporary.replace(path)
        temporary.unlink(missing_ok=True)
    return path.read_text().strip()
