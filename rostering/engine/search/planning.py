"""Plans the whole roster anew, again and again, from one blend that keeps getting better."""

import numpy as np

from .annealing import cool
from .board import Found
from .diving import dive, relax
from .piece import LONG_DAYS, Piece
from .proving import prove
from .workbench import Workbench

FIRST_ROUNDS, MOST_ROUNDS = 16, 100
PROVING = 0.12  # The part of the time that bounds may take.


class Planner:
    def __init__(self, bench: Workbench) -> None:
        self.bench, self.budget = bench, bench.budget
        self.root: Piece | None = None
        self.rounds, self.settled, self.nearly_settled = FIRST_ROUNDS, False, False
        self.round_cost = self.proving = 0.0

    def plan(self) -> None:
        bench, budget = self.bench, self.budget
        root = self._fresh_root() if self.root is None or self._unfair(self.root) else self.root
        found = self._one_long_dive(root) if self._time_is_short(root) else self._next_dive(root)
        cool(bench, found.cells, 50 * found.cells.size, bench.scales.least * bench.between(0.2, 1.0), 0.05)
        self.rounds = min(MOST_ROUNDS, round(self.rounds * 1.5))
        if self.nearly_settled and self.proving < PROVING * budget.used:
            began = budget.used
            prove(root, PROVING / 2)
            self.proving += budget.used - began

    def _time_is_short(self, root: Piece) -> bool:
        """Too short for several good dives. Every other thread tries anyway, to have rosters early."""
        rounds = 80 if len(root.state.groups) else 1200 if self.bench.days > LONG_DAYS else 400
        first = self.rounds == FIRST_ROUNDS and self.bench.number % 2 == 0
        return first and 1 - self.budget.used < rounds * self.round_cost

    def _one_long_dive(self, root: Piece) -> Found:
        return dive(root.fork(), 10**6, 0.8 * (1 - self.budget.used), weakest=0.01)

    def _next_dive(self, root: Piece) -> Found:
        bench, least = self.bench, self.bench.scales.least
        if not self.settled:
            before = root.value()
            gained = relax(root, 2 * self.rounds, 0.35 * (1 - self.budget.used))
            self.settled = max(gained, abs(root.value() - before)) < 0.05 * least + 1e-4 * abs(before)
            self.nearly_settled = gained < least + 0.002 * abs(before)
        return dive(root.fork(), round(bench.between(20, 2 * self.rounds)), 0.75 * (1 - self.budget.used))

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
