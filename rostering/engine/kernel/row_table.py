"""The row optimiser, part two: dynamic programming over her main automaton and one counter.

The other counters only add a price per unit, and her other automata are left out. So the table never
overrates what the remaining days cost, and it is exact when she has no other terms.
"""

from .compiled import inlined, inner
from .desk import NEVER, Desk
from .lanes import LANES, fill, lower
from .row_limits import exact_cost
from .score import arc_of, entries_of, priced
from .tables import MUST, OVERLAP, State, Tables


@inlined
def usable(desk: Desk, cost: int) -> bool:
    return bool(cost < (MUST if desk.task[0].strict else OVERLAP // 2))


@inner
def aftermath(tables: Tables, state: State, desk: Desk, automaton: int, new: int) -> float:
    """What it changes on the later days if the automaton leaves these days in another state."""
    task, delta = desk.task[0], 0
    for day in range(task.end, state.cells.shape[1]):
        old, option = state.path[automaton, day], state.cells[task.person, day]
        if new == old:
            break
        arc = arc_of(tables, automaton, day, new, option)
        delta += arc.cost - arc_of(tables, automaton, day, old, option).cost
        new = arc.to
    return NEVER if delta > OVERLAP // 2 else priced(delta, task.must_price)


@inlined
def _price_day(tables: Tables, desk: Desk, day: int) -> None:
    task = desk.task[0]
    for symbol in range(tables.symbols + tables.marks):
        extra, gain = 0.0, 0
        for place in entries_of(tables, task.person, day, symbol):
            index, amount = desk.place[tables.entries[place].counter], tables.entries[place].amount
            if index >= 0:
                extra += desk.live[index].price * amount
                gain += amount // task.unit if index == task.lead else 0
        desk.extra[symbol] = extra
        if symbol < tables.symbols:
            desk.gain[day, symbol] = gain


@inlined
def _needed(state: State, desk: Desk, day: int) -> int:
    """The lowest lead value from which a must can still be kept."""
    task = desk.task[0]
    live = desk.live[max(0, task.lead)]
    if task.lead < 0 or not task.strict or state.counters[live.counter].weight < MUST:
        return 0
    needed: int = max(0, (live.low - live.base - desk.reach[day, task.lead]) // task.unit)
    return needed


@inner
def explore(tables: Tables, state: State, desk: Desk) -> None:
    """List the nodes that she can reach, with their range on the lead counter, and the steps between."""
    task = desk.task[0]
    main, nodes, steps = tables.automata_from[task.person], 1, 0
    root = desk.nodes[0]
    root.state, root.least, root.most = state.path[main, task.first], 0, 0
    desk.nodes_from[task.first] = 0
    for day in range(task.first, task.end):
        _price_day(tables, desk, day)
        desk.nodes_from[day + 1], needed = nodes, _needed(state, desk, day)
        for to in range(tables.width[main, day + 1]):
            desk.node_of[day + 1, to], desk.last_step[to] = -1, -1
        for index in range(desk.nodes_from[day], desk.nodes_from[day + 1]):
            node = desk.nodes[index]
            node.steps, least, most = steps, max(node.least, needed), min(node.most, task.size - 1)
            arcs = tables.layer[main, day] + node.state * tables.symbols
            for symbol in range(tables.symbols if least <= most else 0):
                arc, gain = tables.arcs[arcs + symbol], desk.gain[day, symbol]
                if (
                    desk.cheapest[day, symbol] == NEVER
                    or not usable(desk, arc.cost)
                    or least + gain >= task.size
                ):
                    continue
                cost = desk.cheapest[day, symbol] + desk.extra[symbol] + priced(arc.cost, task.must_price)
                for bit in range(tables.marks if arc.marks else 0):
                    cost += desk.extra[tables.symbols + bit] * (arc.marks >> bit & 1)
                twin = desk.last_step[arc.to]
                if twin >= node.steps and desk.steps[twin].gain == gain:
                    if cost < desk.steps[twin].cost:
                        desk.steps[twin].cost, desk.steps[twin].symbol = cost, symbol
                    continue
                if twin < 0:
                    desk.node_of[day + 1, arc.to], new = nodes, desk.nodes[nodes]
                    new.state, new.least, new.most = arc.to, least + gain, 0
                    nodes += 1
                step, target = desk.steps[steps], desk.nodes[desk.node_of[day + 1, arc.to]]
                step.cost, step.to, step.gain, step.symbol = cost, desk.node_of[day + 1, arc.to], gain, symbol
                target.least, target.most = min(target.least, least + gain), max(target.most, most + gain)
                desk.last_step[arc.to] = steps
                steps += 1
    desk.nodes[desk.nodes_from[task.end]].steps = steps
    task.nodes, task.steps = nodes, steps
    task.effort += steps


@inner
def solve_table(tables: Tables, state: State, desk: Desk) -> None:
    task, table = desk.task[0], desk.table
    for index in range(desk.nodes_from[task.end], task.nodes):
        node = desk.nodes[index]
        later = aftermath(tables, state, desk, tables.automata_from[task.person], node.state)
        for value in range(node.least, min(node.most, task.size - 1) + 1):
            table[index * task.stride + value] = later
            if task.lead >= 0:
                live = desk.live[task.lead]
                table[index * task.stride + value] += exact_cost(
                    state, desk, live, live.base + value * task.unit
                )
        if task.lead >= 0:
            fill(table, index * task.stride + task.size, NEVER)
    for day in range(task.end - 1, task.first - 1, -1):
        needed = _needed(state, desk, day)
        for index in range(desk.nodes_from[day], desk.nodes_from[day + 1]):
            node, here = desk.nodes[index], index * task.stride
            if task.lead < 0:
                table[here] = NEVER
                for place in range(node.steps, desk.nodes[index + 1].steps):
                    table[here] = min(table[here], desk.steps[place].cost + table[desk.steps[place].to])
                continue
            least, most = max(node.least, needed), min(node.most, task.size - 1)
            for value in range(node.least, most + 1, LANES):
                fill(table, here + value, NEVER)
            for place in range(node.steps, desk.nodes[index + 1].steps):
                step = desk.steps[place]
                there, top = step.to * task.stride + step.gain, min(most, task.size - 1 - step.gain)
                for value in range(least, top + 1, LANES):
                    lower(table, here + value, there + value, step.cost)
            fill(table, here + task.size, NEVER)  # Lanes that run past the end must read as impossible.


@inner
def adjust_prices(tables: Tables, state: State, desk: Desk, scale: float) -> bool:
    """Follow the table's best row, and move each counter's price toward where that row would keep it."""
    task = desk.task[0]
    main, index, lead, moved = tables.automata_from[task.person], 0, 0, False
    for place in range(task.live):
        desk.live[place].total = desk.live[place].base
    for day in range(task.first, task.end):
        least, chosen = 2 * NEVER, 0
        for place in range(desk.nodes[index].steps, desk.nodes[index + 1].steps):
            step = desk.steps[place]
            if lead + step.gain < task.size:
                cost = step.cost + desk.table[step.to * task.stride + lead + step.gain]
                least, chosen = (cost, place) if cost < least else (least, chosen)
        step = desk.steps[chosen]
        marks = arc_of(tables, main, day, desk.nodes[index].state, desk.option[day, step.symbol]).marks
        for bit in range(-1, tables.marks):
            if bit < 0 or marks >> bit & 1:
                for place in entries_of(
                    tables, task.person, day, tables.symbols + bit if bit >= 0 else step.symbol
                ):
                    which = desk.place[tables.entries[place].counter]
                    if which >= 0:
                        desk.live[which].total += tables.entries[place].amount
        index, lead = step.to, lead + step.gain
    for place in range(task.live):
        live = desk.live[place]
        price = desk.prices[live.counter]
        rise = live.total > (live.high if live.price >= 0 else live.low)
        fall = live.total < (live.low if live.price <= 0 else live.high)
        if place == task.lead or rise == fall:
            continue
        # The step grows while the price keeps moving one way, and shrinks when it turns.
        sign, size = (
            1 if rise else -1,
            scale * (task.end - task.first) / max(1, desk.reach[task.first, place]),
        )
        size = min(size, scale)
        step_size = abs(price.step) * (1.5 if price.step * sign > 0 else 0.5) if price.step else size
        price.step = sign * min(max(step_size, size / 50), 100 * size)
        value = min(max(live.price + price.step, -live.slope), live.slope)
        price.value = 0.0 if value * live.price < 0 else value
        moved |= price.value != live.price
    return moved
