"""A stretch of annealing at one temperature."""

from math import log
from typing import NamedTuple

import numpy as np

from .compiled import compiled, inlined
from .moves import propose, random_bits
from .score import cover_change, make, priced, rule_change
from .tables import COST, GAPS, OVERLAP, Array, Move, State, Tables


class Best(NamedTuple):
    cells: Array
    totals: Array
    stale: Array  # [person]: her row here differs from the present one.


def best_of(state: State) -> Best:
    return Best(state.cells.copy(), state.totals.copy(), np.zeros(len(state.cells), np.bool_))


@inlined
def _keep_if_best(state: State, best: Best) -> None:
    if (state.totals[GAPS], state.totals[COST]) < (best.totals[GAPS], best.totals[COST]):
        best.totals[GAPS], best.totals[COST] = state.totals[GAPS], state.totals[COST]
        for person in range(len(best.stale)):
            if best.stale[person]:
                best.stale[person] = False
                for day in range(state.cells.shape[1]):
                    best.cells[person, day] = state.cells[person, day]


@compiled
def anneal(
    tables: Tables,
    state: State,
    move: Move,
    best: Best,
    steps: int,
    temperature: float,
    must_price: float,
    alone: int,
) -> tuple[int, int]:
    """Returns how many moves were scored, and how many of them were made although they cost more."""
    scored = uphill = 0
    for _ in range(steps):
        people, size = propose(tables, state, move, alone)
        if size == 0:
            continue
        gaps, delta = cover_change(tables, state, move, size, False) if people == 1 else (0, 0)
        if gaps > 0:
            continue
        scored += 1
        delta += rule_change(tables, state, move, people, size, False)
        if delta > OVERLAP // 2:
            continue
        price = priced(delta, must_price)
        if price > 0 and gaps == 0:
            if price > 20 * temperature or price > -temperature * log((random_bits(state) + 1) / 2**32):
                continue
            uphill += 1
        make(tables, state, move, people, size)
        best.stale[move.people[0]] = best.stale[move.people[people - 1]] = True
        _keep_if_best(state, best)
    return scored, uphill
