"""What one thread does with its budget: three methods in turn, with more time for those that pay."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from .annealing import cool
from .board import Over
from .planning import Planner
from .rebuilding import rebuild
from .workbench import Workbench


@dataclass
class Method:
    run: Callable[[], object]
    share: float
    spent: float = 0.0


def work(bench: Workbench) -> None:
    budget, scales, planner = bench.budget, bench.scales, Planner(bench)
    cells = bench.people * bench.days

    def anneal() -> None:
        hot = bench.between(scales.least / 2, max(scales.least, scales.typical / 2))
        cool(bench, bench.best.cells, round(cells * bench.between(200, 2000)), hot, 0.05)

    methods = [
        Method(planner.plan, 6.0),
        Method(lambda: rebuild(bench, planner.root.posts["anchor"] if planner.root else 0.0), 3.0),
        Method(anneal, 1.0),
    ]
    with suppress(Over):
        cool(bench, bench.best.cells, 200 * cells, scales.typical, 0.02)
        while True:
            budget.check()
            method = min(methods, key=lambda method: method.spent / method.share)
            began, before = budget.used, bench.best.totals
            method.run()
            # Time that led to a better roster counts for less.
            method.spent += (budget.used - began) * (0.3 if bench.best.totals < before else 1)
