"""A blend gives each person a mix of rows. The best blend solves the LP of column generation.

It is found by the method of multipliers: each post has a price that rises while too many fill it, and
each person shifts her weight toward her cheapest row. A sweep costs about as much as reading the rows.
"""

from typing import NamedTuple

import numpy as np

from .compiled import compiled, inlined, inner
from .desk import NEVER, SLACK, Desk
from .row_search import best_row
from .score import Record
from .tables import Array, State, Tables

POST = np.dtype(
    [
        *((name, "f8") for name in ("price", "anchor", "present")),
        *((name, "f8") for name in ("minimum", "preferred", "maximum", "under", "over")),
    ]
)
COLUMN = np.dtype([*((name, "f8") for name in ("cost", "bias", "weight", "value")), ("used", "i8")])
TERMS = np.dtype(
    [
        *((name, "f8") for name in ("stiffness", "gap_price")),
        *((name, "i8") for name in ("first", "end", "clock")),
    ]
)


class Blend(NamedTuple):
    """For some people and days. Days count from the first of those; the rest of the roster is fixed."""

    terms: Array  # One record.
    people: Array
    posts: Array  # [day, post], with a last post that stands for none.
    rows: Array  # [which person, slot, day]
    columns: Array  # [which person, slot]
    filled: Array  # [which person]: slots in use.
    bias: Array  # [which person, day, option]: a price of her own, to steer toward a whole roster.


@inlined
def _reprice(post: Record, terms: Record) -> None:
    """The anchor plus the excess, held to the slopes that the cost of cover has there."""
    pull = post.anchor + terms.stiffness * post.present
    price = min(max(pull - terms.stiffness * post.preferred, -post.under), post.over)
    price = max(min(price, pull - terms.stiffness * post.minimum), pull - terms.stiffness * post.maximum)
    post.price = min(max(price, -terms.gap_price), terms.gap_price)


@inlined
def _option_price(tables: Tables, blend: Blend, day: int, option: int) -> float:
    price = 0.0
    for place in range(tables.posts.shape[1]):
        price += blend.posts[day, tables.posts[option, place]].price
    return price


@inlined
def _row_price(tables: Tables, blend: Blend, which: int, slot: int) -> float:
    price = 0.0
    for day in range(blend.rows.shape[2]):
        price += _option_price(tables, blend, day, blend.rows[which, slot, day])
    return price


@inlined
def _add(tables: Tables, blend: Blend, day: int, option: int, weight: float) -> None:
    for place in range(tables.posts.shape[1]):
        if tables.posts[option, place] >= 0:
            post = blend.posts[day, tables.posts[option, place]]
            post.present += weight
            _reprice(post, blend.terms[0])


@inner
def _shift_weight(tables: Tables, blend: Blend, which: int, source: int, target: int) -> None:
    """As far as it pays, given that the prices answer."""
    old, new = blend.columns[which, source], blend.columns[which, target]
    gain, differing = old.cost + old.bias - new.cost - new.bias, 0
    for day in range(blend.rows.shape[2]):
        before, after = blend.rows[which, source, day], blend.rows[which, target, day]
        gain += _option_price(tables, blend, day, before) - _option_price(tables, blend, day, after)
        differing += (before != after) * ((before != 0) + (after != 0))
    if gain > SLACK:
        weight = min(old.weight, gain / (blend.terms[0].stiffness * max(1, differing)))
        old.weight, new.weight = old.weight - weight, new.weight + weight
        for day in range(blend.rows.shape[2]):
            before, after = blend.rows[which, source, day], blend.rows[which, target, day]
            if before != after:
                _add(tables, blend, day, before, -weight)
                _add(tables, blend, day, after, weight)


@inner
def _cheapest(tables: Tables, blend: Blend, which: int, idle_too: bool) -> int:
    best, least = 0, 2 * NEVER
    for slot in range(blend.filled[which]):
        column = blend.columns[which, slot]
        if column.weight > 0:
            column.used = blend.terms[0].clock
        elif not idle_too:
            continue
        column.value = column.cost + column.bias + _row_price(tables, blend, which, slot)
        best, least = (slot, column.value) if column.value < least else (best, least)
    return best


@inner
def _favour(tables: Tables, blend: Blend, which: int, best: int) -> None:
    for slot in range(blend.filled[which]):
        if slot != best and blend.columns[which, slot].weight > 0:
            _shift_weight(tables, blend, which, slot, best)


@compiled
def stir(tables: Tables, blend: Blend, sweeps: int, pace: float) -> None:
    """Improve the blend of the known rows. After each sweep the anchors move `pace` of the way."""
    terms = blend.terms[0]
    for sweep in range(sweeps + 1):
        for day in range(blend.posts.shape[0]):
            for index in range(blend.posts.shape[1] - 1):
                post = blend.posts[day, index]
                post.anchor += pace * (post.price - post.anchor) if sweep else 0.0
                _reprice(post, terms)
        terms.clock += 1
        for which in range(len(blend.people) if sweep < sweeps else 0):
            _favour(tables, blend, which, _cheapest(tables, blend, which, sweep % 4 == 0))


@inner
def _store(tables: Tables, blend: Blend, desk: Desk, which: int, value: float) -> int:
    """Put the row on the desk in a free slot, or in that of the row which has been idle longest."""
    slot, first = blend.filled[which], blend.terms[0].first
    if slot < blend.rows.shape[1]:
        blend.filled[which] += 1
    else:
        slot = 0
        for other in range(blend.filled[which]):
            one, worst = blend.columns[which, other], blend.columns[which, slot]
            slot = other if (one.weight, one.used) < (worst.weight, worst.used) else slot
    column = blend.columns[which, slot]
    if column.weight > 0 and desk.task[0].for_bound:  # To replace it would move the prices.
        return int(slot)
    column.bias, column.used = 0.0, blend.terms[0].clock
    for day in range(blend.rows.shape[2]):
        option = desk.row[first + day]
        if column.weight > 0:
            _add(tables, blend, day, blend.rows[which, slot, day], -column.weight)
            _add(tables, blend, day, option, column.weight)
        blend.rows[which, slot, day] = option
        column.bias += blend.bias[which, day, option]
        value -= desk.price[first + day, option]
    column.cost = value
    return int(slot)


@compiled
def generate(
    tables: Tables, state: State, blend: Blend, desk: Desk, order: Array, at_once: bool
) -> tuple[float, float]:
    """Give each of these people her best row under the prices, and with `at_once` shift weight to it.

    Returns how much the new rows gain, and the sum of the least that each person's rows can cost.
    """
    terms, task, gained, bound = blend.terms[0], desk.task[0], 0.0, 0.0
    for which in order:
        person = blend.people[which]
        for day in range(terms.first, terms.end):
            for option in range(len(tables.symbol)):
                price = _option_price(tables, blend, day - terms.first, option)
                desk.price[day, option] = price + blend.bias[which, day - terms.first, option]
        best = _cheapest(tables, blend, which, True)
        limit = min(blend.columns[which, best].value, NEVER / 4) if blend.filled[which] else NEVER / 4
        for strict in (1, 0):
            task.strict = strict
            value, least = best_row(tables, state, desk, person, terms.first, terms.end, limit)
            if value < NEVER / 4:
                break
        bound += least
        if value < limit - SLACK:
            gained += limit - value
            best = _store(tables, blend, desk, which, value)
            if blend.filled[which] == 1:
                blend.columns[which, 0].weight = 1.0
                for day in range(blend.rows.shape[2]):
                    _add(tables, blend, day, blend.rows[which, 0, day], 1.0)
        if at_once:
            _favour(tables, blend, which, best)
    return gained, bound


@compiled
def take_shares(blend: Blend, shares: Array) -> None:
    """Fill `shares[which, day, option]` with how far she holds each option."""
    for which in range(len(blend.people)):
        for day in range(blend.rows.shape[2]):
            for option in range(shares.shape[2]):
                shares[which, day, option] = 0.0
        for slot in range(blend.filled[which]):
            weight = blend.columns[which, slot].weight
            for day in range(blend.rows.shape[2] if weight > 0 else 0):
                shares[which, day, blend.rows[which, slot, day]] += weight


@compiled
def apply_bias(blend: Blend) -> None:
    for which in range(len(blend.people)):
        for slot in range(blend.filled[which]):
            bias = 0.0
            for day in range(blend.rows.shape[2]):
                bias += blend.bias[which, day, blend.rows[which, slot, day]]
            blend.columns[which, slot].bias = bias
