"""Lets one process at a time do what several may want to do as they start."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from zlib import crc32

from django.conf import settings
from django.db import connection


@contextmanager
def file_lock(name: str) -> Iterator[None]:
    """Among the processes that share the data folder."""
    with (settings.DATA_DIR / f"{name}.lock").open("w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


@contextmanager
def database_lock(name: str) -> Iterator[None]:
    """Among the processes that share the database, which with PostgreSQL may be on other machines."""
    if connection.vendor != "postgresql":
        with file_lock(name):
            yield
        return
    key = [crc32(f"plane {name}".encode())]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", key)
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", key)
