"""Ruin and rebuild: a few people, or a few days of everybody, are planned anew around the rest."""

import numpy as np

from ..kernel.tables import Array
from .diving import dive, relax
from .piece import Piece
from .workbench import Workbench


def rebuild(bench: Workbench, prices: Array | float) -> None:
    """`prices` are those of the whole roster's blend, which give the piece a good start."""
    cells = bench.best.cells
    size = bench.between(100.0, 1500.0)  # In cells.
    days = min(bench.days, round(bench.between(7, 84)))
    count = int(np.clip(size // days, min(3, bench.people), bench.people))
    first = int(np.clip(bench.random.integers(-days // 2, bench.days - days // 2), 0, bench.days - days))
    piece = Piece(bench, cells, _kindred(bench, count), first, first + days)
    piece.start_from(np.broadcast_to(prices, bench.kernel.cover.shape)[piece.days])
    relax(piece, 12)
    if piece.value() < piece.began_at + bench.scales.least / 2:
        found = dive(piece, 15)
        # The other thread may have moved on, and mostly elsewhere.
        latest = bench.best.cells.copy()
        latest[piece.people, piece.days] = found.cells[piece.people, piece.days]
        bench.offer(found if bench.best.cells is cells else bench.score(latest))


def _kindred(bench: Workbench, count: int) -> Array:
    """Random people, with a leaning toward those who can take the same posts as the first."""
    can = bench.abilities
    shared = (can & can[bench.random.integers(bench.people)]).sum(axis=1)
    return np.argsort(-(shared + 0.1) * bench.random.random(bench.people))[:count].copy()
