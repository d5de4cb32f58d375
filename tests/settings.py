"""The real settings, on a data folder and a database that belong to this one test process."""

import atexit
import os
import shutil
import tempfile

os.environ["PLANE_DATA_DIR"] = tempfile.mkdtemp(prefix="plane-test-")
os.environ["PLANE_QUEUE"] = f"plane-test-{os.getpid()}"  # Test processes may share one Redis.
atexit.register(shutil.rmtree, os.environ["PLANE_DATA_DIR"], ignore_errors=True)

from plane_web.settings import *  # noqa: E402
from plane_web.settings import DATA_DIR, DATABASES  # noqa: E402

_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0
if "sqlite" in _database["ENGINE"]:
    _database["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}  # A file, so that a worker can open it.
    _database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    _database["TEST"] = {"NAME": f"test_plane_{os.getpid()}"}

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Or every test client would first list all static files.
