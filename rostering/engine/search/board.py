"""What the threads of a search share, and how each knows when to stop."""

import threading
import time
from dataclasses import dataclass, field

from ..kernel.tables import Array, Totals


@dataclass(frozen=True)
class Found:
    cells: Array
    totals: Totals


def totals_of(array: Array) -> Totals:
    return Totals(*array.tolist())


@dataclass
class Board:
    """The best roster so far, and a penalty that no roster which keeps demand and musts goes below."""

    best: Found
    bound: int = 0
    lock: threading.Lock = field(default_factory=threading.Lock)

    def offer(self, cells: Array, totals: Totals) -> None:
        with self.lock:
            if totals < self.best.totals:
                self.best = Found(cells.copy(), totals)

    def raise_bound(self, bound: int) -> None:
        with self.lock:
            self.bound = max(self.bound, bound)

    @property
    def proven(self) -> bool:
        return self.best.totals <= (0, self.bound)


class Over(Exception):
    """Ends a thread's work, wherever it is."""


@dataclass
class Budget:
    """One thread's allowance. With steps, the clock can end a search but never steers it."""

    board: Board
    halt: threading.Event
    started: float
    seconds: float | None
    steps: int | None
    spent: int = 0

    @property
    def used(self) -> float:
        """From 0 to 1."""
        if self.steps is not None:
            return self.spent / max(1, self.steps)
        return (time.monotonic() - self.started) / (self.seconds or 1e-9)

    def check(self) -> None:
        if self.halt.is_set() or self.board.proven or self.used >= 1:
            raise Over
