"""The row optimiser: one person's best row under given prices.

A beam of begun rows moves through the days with all her terms exact, led by the table's estimate of the
rest. Since that estimate is never too high, whatever the beam drops also gives a true lower bound.
"""

from .compiled import inlined, inner
from .desk import NEVER, SLACK, Desk
from .row_limits import outlook, prepare
from .row_table import adjust_prices, aftermath, explore, follow_table, remaining, solve_table, usable
from .score import Record, arc_of, entries_of, priced
from .tables import Array, State, Tables

MIX = 0x2545F4914F6CDD1D

# A mark may depend on the days before it, so this many fixed days are read after the free ones.
RUN_OUT = 6


@inner
def _nth_lowest(values: Array, count: int, nth: int) -> float:
    """Hoare's selection, in place."""
    first, last = 0, count - 1
    while first < last:
        pivot, left, right = values[nth], first, last
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        first, last = left if right < nth else first, right if nth < left else last
    return float(values[nth])


@inlined
def _copy(source: Record, target: Record) -> None:
    target.cost, target.hope, target.key, target.node = source.cost, source.hope, source.key, source.node
    target.lead, target.parent, target.symbol = source.lead, source.parent, source.symbol


@inlined
def _offer(desk: Desk, count: int, mask: int) -> int:
    """Keep the newest offer, or only the better one if another has the same future."""
    new = desk.offers[count]
    slot = (new.key * MIX >> 32) & mask
    while desk.slots[slot] >= 0:
        old = desk.offers[desk.slots[slot]]
        if old.key == new.key:
            if new.hope < old.hope:
                _copy(new, old)
            return count
        slot = (slot + 1) & mask
    desk.slots[slot] = count
    return count + 1


@inlined
def _extend(tables: Tables, state: State, desk: Desk, day: int, labels: int, limit: float) -> int:
    task, held = desk.task[0], desk.held
    main, count, mask, side = tables.automata_from[task.person], 0, 15, day & 1
    while mask < 2 * labels * tables.symbols:
        mask = 2 * mask + 1
    for slot in range(mask + 1):
        desk.slots[slot] = -1
    for parent in range(labels):
        label, idle, idle_key = desk.labels[day, parent], 0.0, 0
        for index in range(task.live):
            least, part = outlook(state, desk, index, day + 1, held[side, parent, index])
            idle, idle_key = idle + least, idle_key + part
        arcs = tables.layer[main, day] + desk.nodes[label.node].state * tables.symbols
        for symbol in range(tables.symbols):
            arc, lead = tables.arcs[arcs + symbol], label.lead + desk.gain[day, symbol]
            node = desk.node_of[day + 1, arc.to]
            if node < 0 or desk.cheapest[day, symbol] == NEVER or not usable(desk, arc.cost):
                continue
            cost = label.cost + desk.cheapest[day, symbol] + priced(arc.cost, task.must_price)
            hope, key = idle + remaining(desk, node, lead), (node << 24) + lead
            if hope > NEVER / 2:
                continue
            for other in range(task.sides):
                source = held[side, parent, task.live + other]
                more = arc_of(tables, main + 1 + other, day, source, desk.option[day, symbol])
                cost += priced(more.cost, task.must_price) if usable(desk, more.cost) else NEVER
                if day + 1 == task.end:
                    cost += aftermath(tables, state, desk, main + 1 + other, more.to)
                key = key * MIX + more.to
            for bit in range(-1, tables.marks):
                if bit < 0 or arc.marks >> bit & 1:
                    for place in entries_of(
                        tables, task.person, day, tables.symbols + bit if bit >= 0 else symbol
                    ):
                        index = desk.place[tables.entries[place].counter]
                        if index >= 0 and index != task.lead:
                            value = held[side, parent, index]
                            was = outlook(state, desk, index, day + 1, value)
                            now = outlook(state, desk, index, day + 1, value + tables.entries[place].amount)
                            hope, key = hope + now[0] - was[0], key + now[1] - was[1]
            if cost + hope < limit - SLACK:
                offer = desk.offers[count]
                offer.cost, offer.hope, offer.key = cost, cost + hope, key + idle_key
                offer.node, offer.lead, offer.parent, offer.symbol = node, lead, parent, symbol
                count = _offer(desk, count, mask)
    task.effort += 3 * labels * tables.symbols
    return count


@inlined
def _take(tables: Tables, desk: Desk, day: int, offer: Record, label: int) -> None:
    task, held, side = desk.task[0], desk.held, day & 1
    main, option = tables.automata_from[task.person], desk.option[day, offer.symbol]
    _copy(offer, desk.labels[day + 1, label])
    for index in range(task.live):
        held[1 - side, label, index] = held[side, offer.parent, index]
    for index in range(task.live, task.live + task.sides):
        automaton = main + 1 + index - task.live
        held[1 - side, label, index] = arc_of(
            tables, automaton, day, held[side, offer.parent, index], option
        ).to
    marks = arc_of(tables, main, day, desk.nodes[desk.labels[day, offer.parent].node].state, option).marks
    for bit in range(-1, tables.marks):
        if bit < 0 or marks >> bit & 1:
            for place in entries_of(
                tables, task.person, day, tables.symbols + bit if bit >= 0 else offer.symbol
            ):
                index = desk.place[tables.entries[place].counter]
                if index >= 0:
                    held[1 - side, label, index] += tables.entries[place].amount


@inner
def _beam(tables: Tables, state: State, desk: Desk, width: int, limit: float) -> tuple[float, float]:
    """The best row found below `limit`, or `limit`, and the least hope that was dropped."""
    task = desk.task[0]
    root, labels, dropped = desk.labels[task.first, 0], 1, NEVER
    root.cost, root.node, root.lead = 0.0, 0, 0
    for index in range(task.live):
        desk.held[task.first & 1, 0, index] = desk.live[index].base
    for other in range(task.sides):
        automaton = tables.automata_from[task.person] + 1 + other
        desk.held[task.first & 1, 0, task.live + other] = state.path[automaton, task.first]
    for day in range(task.first, task.end):
        count, labels = _extend(tables, state, desk, day, labels, limit), 0
        room, cut = 1 if day + 1 == task.end else width, NEVER
        if count > room:
            for index in range(count):
                desk.hopes[index] = desk.offers[index].hope
            cut = _nth_lowest(desk.hopes, count, room)
            dropped = min(dropped, cut)
        for tied in range(2):
            for index in range(count):
                hope = desk.offers[index].hope
                if labels < room and (hope == cut if tied else hope < cut):
                    _take(tables, desk, day, desk.offers[index], labels)
                    labels += 1
        if labels == 0:
            return limit, dropped
    index = 0
    for day in range(task.end - 1, task.first - 1, -1):
        label = desk.labels[day + 1, index]
        desk.row[day], index = desk.option[day, label.symbol], label.parent
    return desk.labels[task.end, 0].hope, dropped


@inner
def _estimate(tables: Tables, state: State, desk: Desk) -> float:
    explore(tables, state, desk)
    solve_table(tables, state, desk)
    estimate = remaining(desk, 0, 0)
    for index in range(desk.task[0].live):
        estimate += outlook(state, desk, index, desk.task[0].first, desk.live[index].base)[0]
    return estimate


@inner
def best_row(
    tables: Tables, state: State, desk: Desk, person: int, first: int, end: int, limit: float
) -> tuple[float, float]:
    """Write her best row for the days `first` to `end` into `desk.row`, if it costs less than `limit`.

    Returns its cost with prices, or `limit`, and a cost that no row goes below.
    """
    task, bound = desk.task[0], -NEVER
    task.person, task.first, task.end = person, first, min(end + RUN_OUT * (tables.marks > 0), len(desk.row))
    task.sides = tables.automata_from[person + 1] - tables.automata_from[person] - 1
    prepare(tables, state, desk, end)
    for attempt in range(task.tries):
        estimate = _estimate(tables, state, desk)
        bound = max(bound, estimate)
        if bound >= min(limit - SLACK, NEVER / 2):
            break
        limit, dropped = _beam(tables, state, desk, min(1, task.width), limit)
        bound = max(bound, min(limit, dropped))
        last = not follow_table(tables, desk) or attempt == task.tries - 1
        if last and bound < limit - SLACK and task.width > 1:
            limit, dropped = _beam(tables, state, desk, task.width, limit)
            bound = max(bound, min(limit, dropped))
        adjust_prices(desk, min(limit - estimate, task.must_price / 10) * task.stride / (1 + attempt / 2))
        if last or bound >= limit - SLACK:
            break
    return limit, -NEVER if task.corridor else min(limit, bound)
