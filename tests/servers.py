"""A PostgreSQL and a Redis of the tests' own, on free ports.

`python -m tests.servers COMMAND...` runs a command with DATABASE_URL and REDIS_URL set to them.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psycopg
import redis

from .needs import need


def wait_for(condition, seconds=60):
    give_up = time.monotonic() + seconds
    while not (answer := condition()):
        assert time.monotonic() < give_up, f"Still not so after {seconds} s"
        time.sleep(0.05)
    return answer


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    user = None
    stop_signal = signal.SIGKILL

    def __enter__(self):
        self.port, self.folder = free_port(), tempfile.mkdtemp(prefix="plane-server-")
        self.command = self.prepare()
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self.folder)

    def launch(self, command):
        return subprocess.Popen(command, cwd=self.folder, user=self.user, stdout=subprocess.DEVNULL)

    def start(self):
        self.process = self.launch(self.command)
        wait_for(self.answers)

    def stop(self):
        self.process.send_signal(self.stop_signal)
        self.process.wait()

    def answers(self):
        assert self.process.poll() is None, f"{self.command[0]} did not start"
        try:
            self.ask()
        except (psycopg.OperationalError, redis.ConnectionError):
            return False
        return True


class Redis(Server):
    """Keeps nothing on disk, so a restart loses every message."""

    def prepare(self):
        need(shutil.which("redis-server"), "Redis is not installed")
        self.url = f"redis://127.0.0.1:{self.port}/0"
        return ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def ask(self):
        with redis.Redis.from_url(self.url) as client:
            client.ping()


class PostgreSQL(Server):
    user = "nobody" if os.geteuid() == 0 else None  # It refuses to run as root.
    stop_signal = signal.SIGQUIT  # At once, as in a crash.

    def prepare(self):
        found = [*Path("/usr/lib/postgresql").glob("*/bin/initdb"), *filter(None, [shutil.which("initdb")])]
        need(found, "PostgreSQL is not installed")
        initdb = Path(found[0]).resolve()
        if self.user:
            shutil.chown(self.folder, self.user)
        options = ["--auth=trust", "--username=plane", "--encoding=UTF8", "--no-sync"]
        assert self.launch([initdb, *options, "data"]).wait() == 0
        self.url = f"postgresql://plane@127.0.0.1:{self.port}/postgres"
        quick = ["--fsync=off", "--log_min_messages=panic", "--unix_socket_directories="]
        return [initdb.with_name("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), *quick]

    def ask(self):
        psycopg.connect(self.url).close()


if __name__ == "__main__":
    with PostgreSQL() as database, Redis() as broker:
        urls = {"DATABASE_URL": database.url, "REDIS_URL": broker.url}
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | urls))
