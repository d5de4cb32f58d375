"""The `plane` command, which is also manage.py."""

import os
import sys
from importlib.metadata import version

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class

from .usage import USAGE

WITHOUT_DATABASE = {"evaluate", "repair", "solve"}


def main() -> None:
    program, *arguments = sys.argv
    argv = ["plane" if program.endswith("__main__.py") else program, *arguments]
    if arguments in ([], ["help"], ["--help"], ["-h"]):
        return print(USAGE)
    if arguments in (["version"], ["--version"]):
        return print(version("plane"))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Or NumPy starts a thread for each core.
    if arguments and arguments[0] in WITHOUT_DATABASE:
        settings.configure()  # Plane's own would make a data folder, and load the whole web application.
        load_command_class("rostering", arguments[0]).run_from_argv(argv)
        return
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "plane_web.settings")
    try:
        settings.INSTALLED_APPS  # noqa: B018  Django would hide a bad setting behind "Unknown command".
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    execute_from_command_line(argv)
