"""A real `plane serve` on a throwaway folder, and Chromium: for the screenshots and the edit benchmark."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager

import django
from django.core.management import call_command
from playwright.sync_api import sync_playwright

from tests.installation import Installation


@contextmanager
def installation():
    """This process shares its database, and can fill it through the services."""
    with tempfile.TemporaryDirectory(prefix="plane-stage-") as folder:
        plane = Installation(folder)
        os.environ.clear()
        os.environ.update(plane.env, DJANGO_SETTINGS_MODULE="plane_web.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        yield plane


@contextmanager
def signed_in_page(plane, username, password, **options):
    from tests.fixtures.browser import FLAGS

    server = plane.start("serve", "--port", plane.port, stdout=subprocess.DEVNULL)
    try:
        plane.wait_until_healthy(server)
        with sync_playwright() as playwright:
            path = shutil.which("chromium") or shutil.which("chromium-browser")
            browser = playwright.chromium.launch(executable_path=path, args=FLAGS)
            size = {"width": 1440, "height": 900}
            page = browser.new_page(base_url=plane.url, viewport=size, locale="en-GB", **options)
            page.goto("/")
            page.locator("[name=username]").fill(username)
            page.locator("[name=password]").fill(password)
            page.get_by_role("button", name="Sign in").click()
            page.get_by_role("button", name="Sign out").wait_for()
            yield page
    finally:
        server.terminate()
        server.wait()
