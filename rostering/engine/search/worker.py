"""What one thread does with its budget."""

import numpy as np

from ..kernel.build import Kernel
from .annealing import Annealer
from .board import Budget
from .scales import Scales


def work(kernel: Kernel, scales: Scales, budget: Budget, worker: int, workers: int, seed: int) -> None:
    annealer = Annealer(kernel, scales, budget, worker, np.random.default_rng([seed, worker]))
    cells = annealer.run(budget.board.best.cells, 200_000, scales.typical).cells
    annealer.run(cells, 1 << 60, scales.typical)
