"""Logs go to standard error: as text on a terminal, and as one JSON object a line elsewhere."""

import sys

from .variables import choice

_format = choice("PLANE_LOG_FORMAT", "text" if sys.stderr.isatty() else "json", ("json", "text"))
_level = choice("PLANE_LOG_LEVEL", "info", ("debug", "info", "warning", "error")).upper()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "plane_web.logs.Json"}, "text": {"()": "plane_web.logs.Text"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": _format}},
    "filters": {"unknown_host": {"()": "plane_web.logs.UnknownHost"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.security.DisallowedHost": {"filters": ["unknown_host"]},
        "gunicorn.access": {"handlers": [], "level": "WARNING", "propagate": False},  # Paths hold secrets.
        "gunicorn.error": {"handlers": [], "level": "WARNING", "propagate": True},
        "plane_web": {"level": _level},
        "rostering": {"level": _level},
    },
}
