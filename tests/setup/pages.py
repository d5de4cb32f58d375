"""Small helpers for tests of pages."""

from html import unescape

from django.db import connection
from django.test.utils import CaptureQueriesContext


def text_of(response):
    return unescape(response.content.decode())


def queries_of(action):
    with CaptureQueriesContext(connection) as queries:
        action()
    return len(queries)


def serious_faults(page):
    from axe_playwright_python.sync_playwright import Axe

    found = Axe().run(page).response["violations"]
    return [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
