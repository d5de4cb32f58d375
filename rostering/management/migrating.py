"""Brings the database up to this release, or says why it cannot."""

import logging
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import ProgrammingError, connection
from django.db.migrations.exceptions import MigrationSchemaMissing
from django.db.migrations.executor import MigrationExecutor

from plane_web.locks import database_lock

log = logging.getLogger(__name__)

NO_PRIVILEGE = "42501"


def database_in_words() -> str:
    name = connection.settings_dict["NAME"]
    return str(name) if connection.vendor == "sqlite" else f"the PostgreSQL database {name}"


def migrate() -> None:
    try:
        if connection.vendor == "sqlite":
            _prepare_file(Path(connection.settings_dict["NAME"]))
        with database_lock("migrate"):
            _migrate()
    except PermissionError as error:
        raise CommandError(
            f"Plane may not write {error.filename}. The user who runs it must own all of its data folder."
        ) from None
    except (MigrationSchemaMissing, ProgrammingError) as error:
        if not _forbidden(error):
            raise
        raise CommandError(
            f"The user in DATABASE_URL may not use {database_in_words()}. Make it the database's owner."
        ) from None


def _migrate() -> None:
    executor = MigrationExecutor(connection)
    applied, graph = executor.loader.applied_migrations, executor.loader.graph
    if any(key[0] == "rostering" and key not in graph.nodes for key in applied):
        raise CommandError(
            f"A later release of Plane has changed {database_in_words()}. "
            "Install that release, or restore an earlier backup into an empty database."
        )
    if executor.migration_plan(graph.leaf_nodes()):
        if connection.vendor == "postgresql":
            _check_encoding()
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def _forbidden(error: BaseException | None) -> bool:
    """Django wraps the driver's error once or twice."""
    return error is not None and (
        getattr(error, "sqlstate", "") == NO_PRIVILEGE or _forbidden(error.__context__)
    )


def _prepare_file(path: Path) -> None:
    """It holds health data, and a folder that an operator made may be open to all."""
    # Only a new one: closing a file drops the locks that SQLite holds on it.
    if path.parent == settings.DATA_DIR and not path.exists():
        path.touch(0o600)


def _check_encoding() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SHOW server_encoding")
        [encoding] = cursor.fetchone()
    if encoding != "UTF8":
        message = "The database cannot store every name. Use one with the encoding UTF8."
        log.warning(message, extra={"encoding": encoding})
