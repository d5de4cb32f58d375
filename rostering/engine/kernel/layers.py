"""The two compiled steps of building an automaton, each for one day: joining two, and shrinking one."""

import numpy as np

from .compiled import allocating
from .tables import ARC, Array


@allocating
def join(left: Array, right: Array, pairs: Array) -> tuple[Array, Array]:
    """The arcs out of these pairs of states, and the sorted pairs that they reach."""
    symbols, size = left.shape[1], 0
    for state in range(right.shape[0]):
        for symbol in range(symbols):
            size = max(size, right[state, symbol].to + 1)
    arcs, top = np.empty((len(pairs), symbols), ARC), 0
    for state in range(len(pairs)):
        for symbol in range(symbols):
            one, other, arc = (
                left[pairs[state, 0], symbol],
                right[pairs[state, 1], symbol],
                arcs[state, symbol],
            )
            arc.cost, arc.marks, arc.to = (
                one.cost + other.cost,
                one.marks | other.marks,
                one.to * size + other.to,
            )
            top = max(top, arc.to + 1)
    name, count = np.zeros(top, np.int32), 0
    for state in range(len(pairs)):
        for symbol in range(symbols):
            count += 1 - name[arcs[state, symbol].to]
            name[arcs[state, symbol].to] = 1
    reached, count = np.empty((count, 2), np.int32), 0
    for pair in range(top):
        if name[pair]:
            reached[count, 0], reached[count, 1], name[pair] = pair // size, pair % size, count
            count += 1
    for state in range(len(pairs)):
        for symbol in range(symbols):
            arcs[state, symbol].to = name[arcs[state, symbol].to]
    return arcs, reached


@allocating
def shrink(arcs: Array, after: Array) -> tuple[Array, Array, int]:
    """Merge the states that have the same future.

    `after` holds, for each state of the next day, its new name and a cost that it is sure to meet.
    Such costs are charged as early as they are sure, which makes more states equal. Returns the new
    arcs, the same table for this day, and the cost that all its states share.
    """
    states, symbols = arcs.shape
    kept, before = np.empty((states, symbols), ARC), np.empty((states, 2), np.int64)
    mask, count, shared = 1, 0, 1 << 62
    while mask < 2 * states:
        mask = 2 * mask + 1
    slots = np.full(mask + 1, -1, np.int32)
    for state in range(states):
        sure, key = 1 << 62, 0
        for symbol in range(symbols):
            sure = min(sure, arcs[state, symbol].cost + after[arcs[state, symbol].to, 1])
        for symbol in range(symbols):
            old, new = arcs[state, symbol], kept[count, symbol]
            new.cost, new.to, new.marks = old.cost + after[old.to, 1] - sure, after[old.to, 0], old.marks
            key = (key + new.cost + 8191 * new.to) * 0x2545F4914F6CDD1D
            key ^= key >> 32
        while slots[key & mask] >= 0:
            same = True
            for symbol in range(symbols):
                old, new = kept[slots[key & mask], symbol], kept[count, symbol]
                same &= old.cost == new.cost and old.to == new.to and old.marks == new.marks
            if same:
                break
            key += 1
        else:
            slots[key & mask] = count
            count += 1
        before[state, 0], before[state, 1], shared = slots[key & mask], sure, min(shared, sure)
    for state in range(states):
        before[state, 1] -= shared
    return kept[:count], before, shared
