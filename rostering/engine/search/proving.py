"""Lower bounds from the blend of the whole roster."""

from math import ceil

import numpy as np

from ..kernel.desk import MAX_BEAM
from . import master
from .piece import Piece

EXACT_ROUNDS = 4
NARROW_BEAM = 64


def rounded_up(bound: float) -> int:
    """Penalties are whole numbers. The margin is for rounding errors."""
    return max(0, ceil(bound - 1e-3 - 1e-7 * abs(bound)))


def bound_of(piece: Piece, width: int = MAX_BEAM // 2) -> float:
    """What no roster can go below that keeps demand and musts. It holds for any prices.

    Each person takes her cheapest row under the prices, and each post its cheapest number of people less
    what they pay. In a real roster the payments cancel out. Terms across people are left out, which can
    only make a roster cheaper.
    """
    piece.blend.bias[:] = piece.blend.columns["bias"] = 0
    _, rows = piece.generate(width, at_once=False, for_bound=True)
    posts, cover = piece.posts, piece.state.cover
    low, high = cover["minimum"], np.minimum(cover["maximum"], len(piece.people))
    ends = np.array([low, np.clip(posts["preferred"], low, high), high])
    least = (piece.cover_cost(ends) - posts["price"] * ends).min(axis=0).sum()
    return float(rows + least + piece.tables.base_cost.sum())


def prove(root: Piece, part: float) -> None:
    """Raise the board's bound as far as the blend allows, in about that part of the budget."""
    if not root.blend.filled.all():  # Without a row for everybody, the sum of cheapest rows means nothing.
        return
    bench, piece = root.bench, root.fork()
    board, centre = bench.budget.board, piece.posts["anchor"].copy()
    within_reach = rounded_up(root.value() + root.tables.base_cost.sum() - 0.02)
    if not bench.kernel.options.complete or board.bound >= within_reach:
        return
    piece.posts["price"] = centre
    began = bench.budget.used
    board.raise_bound(rounded_up(best := bound_of(piece, NARROW_BEAM)))
    # Only a beam that drops nothing is exact, so it is as wide as time allows.
    width = int(np.clip(NARROW_BEAM * part / 2 / (bench.budget.used - began + 1e-9), NARROW_BEAM, MAX_BEAM))
    for _ in range(EXACT_ROUNDS if master.fits(piece) else 0):
        radius = bench.scales.least * 0.1
        if board.bound >= within_reach or bench.budget.used > began + part:
            break
        if not master.set_exact_prices(piece, centre, radius):
            break
        bound = bound_of(piece, width)
        if bound > best:
            best, centre = bound, piece.posts["price"].copy()
            board.raise_bound(rounded_up(best))
