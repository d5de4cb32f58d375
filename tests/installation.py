"""An installation of its own, driven from outside by its commands and its API."""

import os
import subprocess
import sys
from pathlib import Path

import requests

from .servers import free_port, wait_for

COMPILE_SECONDS = 600  # On a cold cache, a worker first compiles the kernel.


class Installation:
    def __init__(self, folder, plane=(sys.executable, "-m", "plane_web"), **variables):
        outside = ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE")
        inherited = {name: value for name, value in os.environ.items() if name not in outside}
        self.folder, self.plane, self.port = Path(folder), list(plane), free_port()
        self.env = inherited | {"PLANE_DATA_DIR": str(self.folder / "data")} | variables
        self.url = f"http://127.0.0.1:{self.port}"
        self.token = ""

    def run(self, *arguments):
        command = [*self.plane, *map(str, arguments)]
        return subprocess.run(command, env=self.env, cwd=self.folder, capture_output=True, text=True)

    def output(self, *arguments):
        done = self.run(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def start(self, *arguments, spawn=subprocess.Popen, **options):
        return spawn([*self.plane, *map(str, arguments)], env=self.env, cwd=self.folder, **options)

    def health(self):
        try:
            return requests.get(f"{self.url}/healthz", timeout=30).status_code
        except (requests.ConnectionError, requests.Timeout):
            return None

    def wait_until_healthy(self, *processes):
        wait_for(
            lambda: any(p.poll() is not None for p in processes) or self.health() == 200, COMPILE_SECONDS
        )
        assert self.health() == 200

    def api(self, path, body=None, method=None):
        self.token = self.token or self.output("create_token", "tests").strip()
        answer = requests.request(
            method or ("GET" if body is None else "POST"),
            f"{self.url}/api/v1/{path}",
            json=body,
            headers={"Authorization": f"Bearer {self.token}"},
            timeout=30,
        )
        assert answer.ok, answer.text
        return answer.json()

    def run_when(self, run, condition):
        return wait_for(lambda: condition(now := self.api(f"runs/{run['id']}/")) and now)

    def finished(self, run):
        return self.run_when(run, lambda now: now["state"] not in ("queued", "running"))
