"""Prices that make a blend heed who works with whom, which no single row can know.

On each shift, "she needs a tutor" is `hers - theirs <= 0` and "never together" is `hers + theirs <= 1`.
Each such limit gets a price between 0 and the rule's weight, which rises while the blend breaks it.
"""

import numpy as np

from ..kernel.tables import MUST, Array, Tables


class CompanyPrices:
    def __init__(self, tables: Tables, cells: Array, people: Array, must_price: float) -> None:
        """`cells` are the days of the piece, for everybody."""
        self.tables, self.cells, self.must_price = tables, cells, must_price
        self.which = {person: which for which, person in enumerate(people.tolist())}
        ends = tables.involved_from
        self.terms = sorted(
            {term for p in people for term in tables.involved[ends[p] : ends[p + 1]].tolist()}
        )
        self.bits = tables.shift_bits[tables.symbol][:, None]
        shifts = np.uint64(1) << np.arange(tables.alongside.shape[1], dtype=np.uint64)
        self.holds = (self.bits & shifts > 0).astype(np.float32)  # [option, shift]
        self.anchors = np.zeros((len(self.terms), cells.shape[1], len(shifts)))

    def add_to(self, bias: Array, shares: Array, firmness: float) -> None:
        """`firmness` goes from 0 to 1 as the blend hardens. At 1, a breach costs its full weight at once."""

        def present(person: int, counts: Array) -> Array:
            mine = self.which.get(person)
            return np.asarray(counts[self.cells[person]] if mine is None else shares[mine] @ counts)

        for anchor, term in zip(self.anchors, self.terms, strict=True):
            person, weight, wanted, first, end = self.tables.companies[term].tolist()
            weight = self.must_price if weight >= MUST else weight
            theirs = (self.bits & self.tables.alongside[term] > 0).astype(np.float32) * (-1 if wanted else 1)
            parts = [(person, self.holds), *((other, theirs) for other in self.tables.companions[first:end])]
            excess = sum(present(*part) for part in parts) - (not wanted)
            price = np.clip(anchor + (0.15 + 0.85 * firmness) * weight * excess, 0, weight)
            anchor += 0.3 * (price - anchor)
            for somebody, counts in parts:
                if somebody in self.which:
                    bias[self.which[somebody]] += price @ counts.T
