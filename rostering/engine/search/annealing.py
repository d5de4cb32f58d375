"""Annealing: the one method that sees every term, and the one that closes gaps in cover."""

from ..kernel.anneal import anneal, best_of
from ..kernel.tables import Array
from .board import Found, totals_of
from .workbench import Workbench

STRETCH = 20_000  # Steps between looks at the clock: a few milliseconds.


def cool(bench: Workbench, cells: Array, steps: int, hot: float, part: float = 1.0) -> Found:
    """Cool from `hot` in so many steps, or sooner if it would take more than `part` of the budget."""
    budget, scales, tables = bench.budget, bench.scales, bench.kernel.tables
    state = bench.kernel.state(cells, int(bench.random.integers(1 << 62)))
    best, began, done, stretch = best_of(state), budget.used, 0, min(STRETCH, 1 + steps // 20)
    part = max(1e-9, min(part, 1 - began))
    while (progress := max(done / steps, (budget.used - began) / part)) < 1:
        budget.check()
        temperature = hot * (scales.cold / hot) ** progress
        anneal(tables, state, bench.move, best, stretch, temperature, scales.must_price, scales.alone)
        done, budget.spent = done + stretch, budget.spent + stretch
        budget.board.offer(best.cells, totals_of(best.totals))
    # The last roster, if it is as good: it has drifted further.
    last = state if state.totals.tolist() == best.totals.tolist() else best
    return bench.offer(Found(last.cells, totals_of(best.totals)))
