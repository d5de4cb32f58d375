"""Plans the whole roster anew, again and again, from one blend that keeps getting better."""

import numpy as np

from .annealing import cool
from .diving import dive, relax
from .piece import Piece
from .proving import prove
from .workbench import Workbench

FIRST_ROUNDS, MOST_ROUNDS = 16, 100
ENDLESS = 10**6
PROVING = 0.12  # The part of the time that bounds may take.


class Planner:
    def __init__(self, bench: Workbench) -> None:
        self.bench, self.budget = bench, bench.budget
        self.root: Piece | None = None
        self.rounds, self.settled, self.nearly = FIRST_ROUNDS, False, False
        self.round_cost = self.proving = 0.0

    def plan(self) -> None:
        bench, budget = self.bench, self.budget
        root = self._fresh_root() if self.root is None or self._unfair(self.root) else self.root
        # A ward so large that only one good attempt fits gets all the time in that attempt.
        needed = 80 if len(root.state.groups) else 400
        once = self.rounds == FIRST_ROUNDS and 1 - budget.used < needed * self.round_cost
        if not self.settled:
            before = root.value()
            gained = relax(root, ENDLESS if once else 2 * self.rounds, 0.35 * (1 - budget.used))
            close = 0.05 * bench.scales.least + 1e-4 * abs(before)
            self.settled = gained < close and abs(root.value() - before) < close
            self.nearly = gained < bench.scales.least + 0.002 * abs(before)
        rounds = ENDLESS if once else round(bench.between(20, 2 * self.rounds))
        found = dive(root.fork(), rounds, 0.75 * (1 - budget.used))
        hot = bench.scales.least * bench.between(0.2, 1.0)
        cool(bench, found.cells, 50 * found.cells.size, hot, 0.05)
        self.rounds = min(MOST_ROUNDS, round(self.rounds * 1.5))
        if self.nearly and self.proving < PROVING * budget.used:
            began = budget.used
            prove(root, PROVING / 2)
            self.proving += budget.used - began

    def _unfair(self, root: Piece) -> bool:
        """A blend keeps the fair parts of the roster that it started from, which may be out of date."""
        if not len(root.state.groups):
            return False
        then, now = root.state.counters, self.bench.kernel.state(self.bench.best.cells).counters
        return bool((abs(then["low"] - now["low"]) > now["tolerance"] / 4).any())

    def _fresh_root(self) -> Piece:
        bench, old, began = self.bench, self.root, self.budget.used
        self.root = root = Piece(bench, bench.best.cells, np.arange(bench.people), 0, bench.days)
        root.start_from(old.posts["anchor"] if old else 0.0)
        self.settled = False
        if old is None:
            relax(root, 3)
            bench.offer(bench.score(root.rounded(bench.best.cells)))
            self.round_cost = (self.budget.used - began) / 3
        return root
