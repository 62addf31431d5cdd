"""The product's settings on a throw-away data folder. DATABASE_URL chooses PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["LABCOMPLIANCE_DATA"] = tempfile.mkdtemp(prefix="labcompliance-test-")
atexit.register(shutil.rmtree, os.environ["LABCOMPLIANCE_DATA"], ignore_errors=True)
for name in ("CELERY_BROKER_URL", "LABCOMPLIANCE_PUBLIC_URL", "EMAIL_URL"):
    os.environ.pop(name, None)

from labcompliance.settings import *  # noqa: E402, F403
from labcompliance.settings import DATA_FOLDER, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads and the live server have connections of their own, as in real use.
    DATABASES["default"]["TEST"] = {"NAME": DATA_FOLDER / "test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"labcompliance_test_{os.getpid()}"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
