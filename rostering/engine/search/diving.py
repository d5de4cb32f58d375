"""From a blend of rows to a whole roster.

Each cell is made cheaper for a person as far as she already holds it. As that pull grows, the blend
hardens where it was surest, while new rows and prices keep mending the rest.
"""

from ..kernel.tables import GAPS
from .board import Found
from .piece import Piece

BEAM = 12


def relax(piece: Piece, rounds: int, part: float = 1.0) -> float:
    """Improve the blend, and return what the last round gained."""
    budget, gained = piece.bench.budget, 0.0
    until = budget.used + part
    for _ in range(rounds):
        if piece.company.terms:
            piece.lean(0.0)
        gained, _bound = piece.generate(BEAM)
        piece.stir(piece.sweeps)
        if budget.used > until:
            break
    return gained


def dive(piece: Piece, rounds: int, part: float = 1.0, weakest: float | None = None) -> Found:
    """The pull grows over so many rounds, or sooner if it would take more than `part` of the budget.

    It goes from `weakest` times a typical weight to that weight. Random settings make each dive another.
    """
    bench = piece.bench
    typical, began, best = bench.scales.typical, bench.budget.used, None
    piece.blend.terms["stiffness"] = typical * bench.between(0.2, 1.2)
    weakest = weakest or bench.between(0.002, 0.02)
    for done in range(1, 2 * rounds):
        progress = max(done / rounds, (bench.budget.used - began) / part)
        for _ in range(2):
            piece.lean(typical * weakest ** (1 - progress))
            piece.stir(piece.sweeps // 2)
        piece.generate(BEAM)
        whole = piece.whole()
        if whole > 0.6 or progress >= 1:
            found = bench.score(piece.rounded(piece.state.cells))
            best = found if best is None or found.totals <= best.totals else best
            if progress > 1.3 or (whole == 1 and found.totals.gaps <= piece.state.totals[GAPS]):
                break
    assert best is not None
    return best
