"""Runs `plane` commands as child processes, and leaves none behind."""

import ctypes
import logging
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Self

from django.core.management import CommandError

log = logging.getLogger(__name__)

GRACE_SECONDS = 7
MAX_CRASHES = 5
CRASH_MEMORY_SECONDS = 180
PR_SET_PDEATHSIG = 1

Child = subprocess.Popen[bytes]


class Launcher:
    def __init__(self) -> None:
        self.children: dict[
            Child, tuple[str, Callable[[], None]]
        ] = {}  # Its name, and how to start it again.
        self.stopping = False

    def __enter__(self) -> Self:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._stop)
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # As it is under nohup.
            signal.signal(signal.SIGHUP, self._stop)
        return self

    def __exit__(self, *error: object) -> None:
        for child in self.children:
            child.terminate()
        give_up = time.monotonic() + GRACE_SECONDS
        for child in self.children:
            try:
                child.wait(max(0, give_up - time.monotonic()))
            except subprocess.TimeoutExpired:
                log.warning("A process did not stop in time.", extra={"command": self.children[child][0]})
                child.kill()
                child.wait()

    def start(self, name: str, *arguments: str, pass_fds: Sequence[int] = ()) -> None:
        # -P: a folder named like one of our packages, where Plane was started, must not be imported.
        command = [sys.executable, "-P", "-m", "plane_web", name, *arguments]
        child = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, pass_fds=pass_fds, preexec_fn=end_with_parent
        )
        self.children[child] = name, partial(self.start, name, *arguments, pass_fds=pass_fds)

    def complete(self, name: str) -> bool:
        """Runs a command to its end. False if Plane was told to stop meanwhile."""
        self.start(name)
        *_, child = self.children
        while child.poll() is None and not self.stopping:
            time.sleep(0.05)
        if self.stopping:
            return False
        del self.children[child]
        if child.returncode:
            raise CommandError(f"plane {name} failed, so Plane did not start.")
        return True

    def watch(self) -> None:
        """Starts again whatever ends, until Plane is told to stop."""
        crashes: list[float] = []
        while not self.stopping:
            for child in [child for child in self.children if child.poll() is not None]:
                name, start_again = self.children.pop(child)
                crashes = [
                    *(at for at in crashes if at > time.monotonic() - CRASH_MEMORY_SECONDS),
                    time.monotonic(),
                ]
                if len(crashes) > MAX_CRASHES:
                    raise CommandError(f"plane {name} keeps ending, so Plane stops. The log above says why.")
                log.warning(
                    "A process ended, and starts again.", extra={"command": name, "status": child.returncode}
                )
                start_again()
            time.sleep(0.2)

    def _stop(self, *_: object) -> None:
        self.stopping = True


def end_with_parent(number: int = signal.SIGTERM) -> None:
    """Even if the parent is killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, number)
