import logging
from typing import Any

from django.core.management import CommandParser
from django.db import connections

from plane_web import server
from rostering.management.base import DatabaseCommand
from rostering.management.files import between
from rostering.views.desk.warming import warm_up_in_background

log = logging.getLogger(__name__)


class Command(DatabaseCommand):
    help = "Starts only the web server. Rosters need a worker too: see plane worker."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (127.0.0.1)")
        parser.add_argument("--port", type=between(int, 0, 65535), default=8000, metavar="N", help="(8000)")
        parser.add_argument("--fd", type=int, metavar="N", help="use this open socket instead")

    def handle(self, *, host: str, port: int, fd: int | None, **options: Any) -> None:
        connections.close_all()
        if fd is None:
            listener = server.listen(host, port)
            log.info("The web server listens.", extra={"host": host, "port": listener.getsockname()[1]})
            fd = listener.detach()
        server.WebServer(fd, after_fork=warm_up_in_background).run()
