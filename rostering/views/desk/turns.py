"""A process draws one roster at a time. Threads share one core, so two at once would both end late."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    """After `seconds` a turn holds nobody up, so a year-long roster does not stop the others."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._lock, self._ends_at = seconds, threading.Lock(), 0.0

    @contextmanager
    def take(self) -> Iterator[None]:
        if mine := self._lock.acquire(timeout=max(0, self._ends_at - time.monotonic())):
            self._ends_at = time.monotonic() + self._seconds
        try:
            yield
        finally:
            if mine:
                self._lock.release()


drawing = Turns(seconds=0.5)
