"""Logs go to standard error: as text on a terminal, and as one JSON object a line elsewhere."""

import sys

from django.core.exceptions import ImproperlyConfigured

from .environment import env


def _choice(name: str, default: str, choices: tuple[str, ...]) -> str:
    value: str = env.str(name, "").lower() or default
    if value not in choices:
        raise ImproperlyConfigured(f"{name} is “{value}”, and must be one of {', '.join(choices)}.")
    return value


_format = _choice("PLANE_LOG_FORMAT", "text" if sys.stderr.isatty() else "json", ("json", "text"))
_level = _choice("PLANE_LOG_LEVEL", "info", ("debug", "info", "warning", "error")).upper()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "plane_web.logs.Json"}, "text": {"()": "plane_web.logs.Text"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": _format}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "gunicorn.access": {"handlers": [], "level": "WARNING", "propagate": False},  # Paths hold secrets.
        "gunicorn.error": {"handlers": [], "level": "WARNING", "propagate": True},
        "plane_web": {"level": _level},
        "rostering": {"level": _level},
    },
}
