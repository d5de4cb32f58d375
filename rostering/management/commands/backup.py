from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from rostering.management.base import DatabaseCommand, naming
from rostering.services.backups import write_backup


class Command(DatabaseCommand):
    help = "Writes the whole hospital to one file, as it is at one moment. Plane can go on serving."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="such as plane.jsonl.gz")

    def handle(self, *, file: Path, **options: Any) -> str:
        with naming(file):
            return f"Wrote {write_backup(file)} records to {file}."
