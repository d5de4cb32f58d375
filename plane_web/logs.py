"""Log lines: JSON for a collector, or text for a person. Both carry the same fields."""

import logging
import re
from typing import Any

from pythonjsonlogger.core import RESERVED_ATTRS
from pythonjsonlogger.json import JsonFormatter

# Django and Celery attach whole objects, and a request's text shows its query string.
LEFT_OUT = [*RESERVED_ATTRS, "request", "data"]
# PostgreSQL quotes the row that it refuses, which may hold a reason for absence.
QUOTED_ROW = re.compile(r"Failing row contains .*")
# A nurse's private link, and one that sets a password, are passwords themselves.
SECRET_IN_PATH = re.compile(r"(?<=/)[\w-]{32}(?![\w-])|(?<=/password/set/)[\w/-]+")


def scrubbed(text: str) -> str:
    return SECRET_IN_PATH.sub("…", QUOTED_ROW.sub("The row is left out.", text))


class UnknownHost(logging.Filter):
    """Django's advice names a setting that an operator cannot reach, under a traceback."""

    def filter(self, record: logging.LogRecord) -> bool:
        record.host = getattr(getattr(record, "request", None), "META", {}).get("HTTP_HOST", "")[:200]
        record.msg = "A request for another host was refused. If users open that one, put it in PLANE_URL."
        record.args, record.exc_info = (), None
        return True


class Json(JsonFormatter):
    def __init__(self) -> None:
        names = {"levelname": "level", "name": "logger"}
        super().__init__(
            "%(levelname)s %(name)s", rename_fields=names, reserved_attrs=LEFT_OUT, timestamp="time"
        )

    def add_fields(self, fields: dict[str, Any], record: logging.LogRecord, extra: dict[str, Any]) -> None:
        super().add_fields(fields, record, extra)
        fields["message"] = record.message
        fields.update({name: scrubbed(value) for name, value in fields.items() if isinstance(value, str)})


class Text(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)-7s %(message)s", "%H:%M:%S")

    def formatMessage(self, record: logging.LogRecord) -> str:
        fields = (f"{name}={value}" for name, value in vars(record).items() if name not in LEFT_OUT)
        return " ".join([super().formatMessage(record), *fields])

    def format(self, record: logging.LogRecord) -> str:
        return scrubbed(super().format(record))
