"""All that one thread works with."""

import numpy as np

from ..kernel.build import Kernel
from ..kernel.desk import new_desk
from ..kernel.tables import MUST, Array, blank_move
from .board import Budget, Found, totals_of
from .scales import Scales


class Workbench:
    def __init__(
        self, kernel: Kernel, scales: Scales, budget: Budget, seed: int = 0, number: int = 0
    ) -> None:
        self.kernel, self.scales, self.budget = kernel, scales, budget
        self.random = np.random.default_rng([abs(seed), number])
        self.number = number
        self.people, self.days, _ = kernel.tables.allowed.shape
        self.move, self.desk = blank_move(self.days), new_desk(kernel.tables, len(kernel.counters))
        self.desk.task["must_price"] = scales.never_price
        possible = kernel.tables.allowed & (kernel.tables.cell_cost < MUST)
        self.abilities = np.asarray(possible.any(axis=1))[:, 1:]  # [person, option that is not free]
        self._own = budget.board.best

    @property
    def best(self) -> Found:
        """The board's best, or an equally good one of this thread, so that it can drift over plateaus."""
        shared = self.budget.board.best
        return shared if shared.totals < self._own.totals else self._own

    def offer(self, found: Found) -> Found:
        self.budget.board.offer(found.cells, found.totals)
        if found.totals <= self.best.totals:
            self._own = found
        return found

    def score(self, cells: Array) -> Found:
        self.budget.spent += cells.size // 4
        return Found(cells, totals_of(self.kernel.state(cells).totals))

    def between(self, low: float, high: float) -> float:
        """A random size, even on a scale of ratios."""
        return float(low * (high / low) ** self.random.random())
