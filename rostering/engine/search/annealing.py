"""Annealing, with temperatures taken from the problem."""

import numpy as np

from ..kernel.anneal import anneal, best_of
from ..kernel.build import Kernel
from ..kernel.tables import Array, blank_move
from .board import Budget, Found, totals_of
from .scales import Scales

STRETCH = 20_000  # Steps between looks at the clock: a few milliseconds.


class Annealer:
    def __init__(
        self, kernel: Kernel, scales: Scales, budget: Budget, worker: int, random: np.random.Generator
    ):
        self.kernel, self.scales, self.budget, self.worker, self.random = (
            kernel,
            scales,
            budget,
            worker,
            random,
        )
        self.move = blank_move(kernel.cover.shape[0])
        self.scored = 0

    def run(self, cells: Array, steps: int, hot: float, until: float = 1.0) -> Found:
        """Cool from `hot` in so many steps, or sooner if the budget would pass `until`."""
        budget, scales = self.budget, self.scales
        state = self.kernel.state(cells, int(self.random.integers(1 << 62)))
        best, began, done = best_of(state), budget.used, 0
        while not budget.over:
            part = max(done / steps, (budget.used - began) / max(1e-9, until - began))
            if part >= 1:
                break
            temperature = hot * (scales.cold / hot) ** part
            stretch = min(STRETCH, 1 + steps // 20)
            scored, _ = anneal(
                self.kernel.tables,
                state,
                self.move,
                best,
                stretch,
                temperature,
                scales.must_price,
                scales.alone,
            )
            done, budget.spent, self.scored = done + stretch, budget.spent + stretch, self.scored + scored
            budget.board.offer(best.cells, totals_of(best.totals), self.worker)
        return Found(best.cells, totals_of(best.totals), self.worker)
