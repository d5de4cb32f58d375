"""What one thread does with its budget."""

from contextlib import suppress

import numpy as np

from .annealing import cool
from .board import Over
from .diving import dive, relax
from .piece import Piece, rounded_up
from .rebuilding import rebuild
from .workbench import Workbench


def work(bench: Workbench) -> None:
    with suppress(Over):
        Worker(bench).run()


class Worker:
    def __init__(self, bench: Workbench) -> None:
        self.bench, self.budget, self.scales = bench, bench.budget, bench.scales
        self.cells = bench.people * bench.days
        self.rounds, self.converged, self.round_cost = 12, False, 0.0
        self.root: Piece | None = None
        self.annealed = 0

    def run(self) -> None:
        bench = self.bench
        cool(bench, bench.best.cells, 200 * self.cells, self.scales.typical, 0.02)
        methods = [self.plan_all, self.rebuild_some, self.anneal]
        shares = [3.0, 1.0, 0.5]
        spent, wins = [0.0, 1e-9, 1e-9], [1.0] * 3
        while True:
            self.budget.check()
            choice = min(range(3), key=lambda m: spent[m] / (shares[m] * wins[m]))
            began, before = self.budget.used, bench.best.totals
            methods[choice]()
            spent[choice] += self.budget.used - began

    def plan_all(self) -> None:
        bench, budget = self.bench, self.budget
        if self.root is None or bench.across_people:
            old, self.root = self.root, Piece(bench, bench.best.cells, np.arange(bench.people), 0, bench.days)
            if old:
                self.root.posts["anchor"] = old.posts["anchor"]
            self.root.stir(0, 0.0)
            self.converged = False
        root, began = self.root, budget.used
        if not self.round_cost:
            relax(root, 3)
            bench.offer(bench.score(root.rounded(bench.best.cells)))
            self.round_cost = (budget.used - began) / 3
        left = 1 - budget.used
        last = left < 10 * self.rounds * self.round_cost and not self.converged
        if not self.converged:
            relax(root, 10**6 if last else 2 * self.rounds, 0.4 * left)
            self.prove(root)
        left = 1 - budget.used
        found = dive(
            root.fork(),
            10**6
            if last
            else self.rounds * 2
            if not self.converged
            else round(bench.between(20, self.rounds * 2)),
            0.7 * left,
        )
        polished = cool(
            bench, found.cells, 100 * self.cells, self.scales.least * bench.between(0.2, 1.0), 0.05
        )
        self.rounds = min(100, round(self.rounds * 1.5))

    def prove(self, root: Piece) -> None:
        bound = root.bound(100)
        if self.bench.kernel.options.complete:
            self.budget.board.raise_bound(rounded_up(bound))
        self.converged = abs(root.value() - bound) < 0.05 * self.scales.least + 2e-4 * abs(bound)

    def rebuild_some(self) -> None:
        rebuild(self.bench, self.root.posts["anchor"] if self.root else None)

    def anneal(self) -> None:
        bench = self.bench
        self.annealed += 1
        hot = bench.between(self.scales.least / 2, max(self.scales.least, self.scales.typical))
        found = cool(bench, bench.best.cells, 300 * self.cells * self.annealed, hot, 0.1)
