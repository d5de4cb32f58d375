"""Column generation on a piece of the roster: some people, some days."""

import copy

import numpy as np

from ..kernel.blend import COLUMN, POST, TERMS, Blend, apply_bias, generate, stir, take_shares
from ..kernel.desk import NEVER
from ..kernel.tables import Array
from .company import CompanyPrices
from .workbench import Workbench

SLOTS = 32
LONG_DAYS = 100  # Longer rows answer more slowly to prices, so those must move more slowly too.
EFFORT_A_STEP = 40  # A move takes about as long as this many units of the kernel's effort.
EFFORT_A_CALL = 4_000_000  # Between looks at the clock.


class Piece:
    """Starts as the blend of the present rows alone."""

    def __init__(self, bench: Workbench, cells: Array, people: Array, first: int, end: int) -> None:
        self.bench, self.tables, self.state = bench, bench.kernel.tables, bench.kernel.state(cells)
        self.people, self.days, self.batch = people, slice(first, end), 1
        cover, scales = self.state.cover[self.days], bench.scales
        self.blend = blend = Blend(
            terms=np.array([(scales.typical / 2, scales.never_price, first, end, 0)], TERMS),
            people=people,
            posts=np.zeros((end - first, cover.shape[1] + 1), POST),
            rows=np.zeros((len(people), SLOTS, end - first), np.int16),
            columns=np.zeros((len(people), SLOTS), COLUMN),
            filled=np.zeros(len(people), np.int64),
            bias=np.full((len(people), end - first, len(self.tables.symbol)), NEVER, np.float32),
        )
        self.shares = np.zeros_like(blend.bias)
        self.company = CompanyPrices(self.tables, cells[:, self.days], people, 8 * scales.typical)
        present, held = cells[people, self.days], np.zeros(blend.posts.shape)
        np.add.at(held, (np.arange(end - first)[:, None], self.tables.posts[present]), 1)
        self.others = cover["present"] - held[:, :-1]
        self.posts["present"] = self.others
        for name in ("preferred", "under", "over"):
            self.posts[name] = cover[name]
        # Demand that the present roster does not meet is left to the annealing.
        self.posts["minimum"] = np.minimum(cover["minimum"], cover["present"])
        self.posts["maximum"] = np.maximum(cover["maximum"], cover["present"])
        np.put_along_axis(blend.bias, present[:, :, None], 0.0, axis=2)
        blend.rows[:, 0] = present  # What she keeps if no row is found, as when her pins overlap.
        self.generate(1, at_once=False)
        blend.bias[:] = 0
        self.began_at = self.value()

    @property
    def posts(self) -> Array:
        return self.blend.posts[:, :-1]

    @property
    def sweeps(self) -> int:
        """For each round. While few rows are known, more would only drive the prices wild."""
        clock, days = int(self.blend.terms["clock"][0]), len(self.posts)
        return max(8, min(800 // days, 30, clock // 40))

    def start_from(self, prices: Array | float) -> None:
        self.posts["anchor"] = prices
        self.stir(0)

    def fork(self) -> "Piece":
        twin = copy.copy(self)
        twin.blend = Blend(*(array.copy() for array in self.blend))
        twin.company = copy.copy(self.company)
        twin.company.anchors = self.company.anchors.copy()
        return twin

    def generate(self, width: int, at_once: bool = True, for_bound: bool = False) -> tuple[float, float]:
        """A round of best rows: their gain, and the sum of their bounds."""
        bench, gained, bound = self.bench, 0.0, 0.0
        task, order = bench.desk.task[0], bench.random.permutation(len(self.people))
        task["for_bound"], task["width"], task["stride"] = for_bound, width, 0.5
        task["tries"], task["max_lead"] = (6, 4000) if for_bound else (1, 240)
        while len(order):
            bench.budget.check()
            batch, order, task["effort"] = order[: self.batch], order[self.batch :], 1
            more = generate(self.tables, self.state, self.blend, bench.desk, batch, at_once)
            gained, bound, effort = gained + more[0], bound + more[1], int(task["effort"])
            self.batch = max(1, min(4 * self.batch, len(self.people), EFFORT_A_CALL * len(batch) // effort))
            bench.budget.spent += 100 + effort // EFFORT_A_STEP
        return gained, bound

    def stir(self, sweeps: int) -> None:
        pace = 0.15 if len(self.posts) > LONG_DAYS else 0.3
        size = 10 * self.shares[:, :, 0].size
        for done in range(0, max(1, sweeps), stretch := 1 + 5 * EFFORT_A_CALL // size):
            self.bench.budget.check()
            stir(self.tables, self.blend, min(stretch, sweeps - done), pace)
        self.bench.budget.spent += sweeps * size // EFFORT_A_STEP // 3

    def lean(self, pull: float) -> None:
        """Make each cell cheaper for her by `pull`, as far as she holds it."""
        take_shares(self.blend, self.shares)
        np.multiply(self.shares, -pull, out=self.blend.bias)
        self.company.add_to(self.blend.bias, self.shares, min(1.0, pull / self.bench.scales.typical))
        apply_bias(self.blend)

    def cover_cost(self, present: Array) -> Array:
        excess = present - self.posts["preferred"]
        return np.asarray(np.maximum(excess * self.posts["over"], -excess * self.posts["under"]))

    def value(self) -> float:
        columns = self.blend.columns
        return float(
            (columns["cost"] * columns["weight"]).sum() + self.cover_cost(self.posts["present"]).sum()
        )

    def whole(self) -> float:
        """The part of the people who have a single row."""
        return float((self.blend.columns["weight"].max(axis=1) > 0.99).mean())

    def rounded(self, cells: Array) -> Array:
        """That roster, with each person of the piece on her heaviest row."""
        cells, heaviest = cells.copy(), self.blend.columns["weight"].argmax(axis=1)
        cells[self.people, self.days] = self.blend.rows[np.arange(len(self.people)), heaviest]
        return cells
