import os
import shutil
import signal
import socket
import subprocess

import pytest

from tests.demo_check import check_demo
from tests.installation import Installation
from tests.needs import need
from tests.servers import wait_for


def children_of(process):
    listing = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,args="], capture_output=True, text=True).stdout
    rows = (line.split(None, 2) for line in listing.splitlines())
    return {int(pid): command for pid, parent, command in rows if int(parent) == process.pid}


def test_the_demo_makes_a_roster_and_sigterm_stops_every_process(tmp_path):
    server = check_demo(Installation(tmp_path))
    with pytest.raises(ProcessLookupError):
        os.killpg(server.pid, 0)


def test_an_empty_installation_gets_an_admin_and_a_worker_that_dies_comes_back(tmp_path, spawn):
    need(shutil.which("ps"), "ps is not on the PATH")
    plane = Installation(tmp_path)
    server = plane.start("serve", "--port", plane.port, spawn=spawn, stdout=subprocess.PIPE)
    plane.wait_until_healthy(server)
    [worker] = [pid for pid, command in children_of(server).items() if command.endswith("worker")]
    os.kill(worker, signal.SIGKILL)
    wait_for(lambda: len(children_of(server).keys() - {worker}) == 2)

    os.killpg(server.pid, signal.SIGINT)  # As a terminal does for Ctrl-C.
    printed = server.communicate(timeout=30)[0]
    assert "Username: admin" in printed and printed.endswith("Ctrl-C stops it.\n")
    assert (tmp_path / "data/plane.sqlite3").stat().st_mode & 0o077 == 0
    assert server.returncode == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(server.pid, 0)


def test_a_port_that_is_taken_gets_one_sentence(tmp_path):
    plane = Installation(tmp_path)
    with socket.create_server(("127.0.0.1", plane.port)):
        done = plane.run("serve", "--demo", "--port", plane.port)
    assert done.returncode == 1
    assert done.stderr == (
        f"Plane cannot listen on 127.0.0.1, port {plane.port}: Address already in use. "
        "Choose another with --port.\n"
    )


def test_a_web_process_warms_up_without_any_tables(tmp_path):
    """It does so in a thread, where a failure would only make the first pages slow."""
    code = "from rostering.views.desk.warming import _warm_up; _warm_up()"
    done = Installation(tmp_path).run("shell", "--no-imports", "--command", code)
    assert (done.returncode, done.stderr) == (0, "")
