from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from rostering.management.base import DatabaseCommand, naming
from rostering.services.restoring import restore_backup


class Command(DatabaseCommand):
    help = "Loads a backup, whole or not at all. Plane can go on serving."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a file that plane backup wrote")
        parser.add_argument("--replace", action="store_true", help="discard the hospital that is here now")

    def handle(self, *, file: Path, replace: bool, **options: Any) -> str:
        with naming(file):
            return f"Restored {restore_backup(file, replace=replace)} records from {file}."
