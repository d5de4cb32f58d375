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
        desk.nodes_from[day + 1], possible = nodes, 0
        for symbol in range(tables.symbols):
            desk.possible[possible] = symbol
            possible += desk.cheapest[day, symbol] < NEVER
        for to in range(tables.width[main, day + 1]):
            desk.node_of[day + 1, to], desk.last_step[to] = -1, -1
        for index in range(desk.nodes_from[day], desk.nodes_from[day + 1]):
            node, arcs = desk.nodes[index], tables.layer[main, day]
            node.steps = steps
            for place in range(possible):
                symbol = desk.possible[place]
                arc, gain = tables.arcs[arcs + node.state * tables.symbols + symbol], desk.gain[day, symbol]
                least = max(node.least + gain, desk.band[day + 1, 0])
                most = min(node.most + gain, desk.band[day + 1, 1])
                if least > most or not usable(desk, arc.cost):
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
                    new.state, new.least, new.most = arc.to, least, most
                    nodes += 1
                step, target = desk.steps[steps], desk.nodes[desk.node_of[day + 1, arc.to]]
                step.cost, step.to, step.gain, step.symbol = cost, desk.node_of[day + 1, arc.to], gain, symbol
                target.least, target.most = min(target.least, least), max(target.most, most)
                desk.last_step[arc.to] = steps
                steps += 1
    desk.nodes[desk.nodes_from[task.end]].steps = steps
    task.nodes = nodes
    task.effort += 2 * steps


@inlined
def remaining(desk: Desk, index: int, lead: int) -> float:
    node = desk.nodes[index]
    return float(desk.table[node.place + lead]) if node.least <= lead <= node.most else NEVER


@inner
def solve_table(tables: Tables, state: State, desk: Desk) -> None:
    """From the last day back. Each node's values are followed by NEVER, which lanes may run into."""
    task, table, used = desk.task[0], desk.table, 0
    for index in range(task.nodes - 1, -1, -1):
        node = desk.nodes[index]
        node.place = used - node.least
        if index >= desk.nodes_from[task.end]:
            later = aftermath(tables, state, desk, tables.automata_from[task.person], node.state)
            for value in range(node.least, node.most + 1):
                table[node.place + value] = later
                if task.lead >= 0:
                    live = desk.live[task.lead]
                    table[node.place + value] += exact_cost(state, desk, live, live.base + value * task.unit)
        else:
            for value in range(node.least, node.most + LANES + 1, LANES):
                fill(table, node.place + value, NEVER)
            for place in range(node.steps, desk.nodes[index + 1].steps):
                step = desk.steps[place]
                target = desk.nodes[step.to]
                least, most = (
                    max(node.least, target.least - step.gain),
                    min(node.most, target.most - step.gain),
                )
                for value in range(least, most + 1, LANES):
                    lower(table, node.place + value, target.place + step.gain + value, step.cost)
        fill(table, node.place + node.most + 1, NEVER)
        used += node.most - node.least + 1 + LANES


@inner
def follow_table(tables: Tables, desk: Desk) -> bool:
    """Note by how much the table's best row misses each counter's limit, and say if it misses any."""
    task = desk.task[0]
    main, index, lead = tables.automata_from[task.person], 0, 0
    for place in range(task.live):
        desk.live[place].total = desk.live[place].base
    for day in range(task.first, task.end):
        least, chosen = 2 * NEVER, 0
        for place in range(desk.nodes[index].steps, desk.nodes[index + 1].steps):
            step = desk.steps[place]
            cost = step.cost + remaining(desk, step.to, lead + step.gain)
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
    missed = False
    for place in range(task.live):
        live = desk.live[place]
        miss = max(0, live.total - live.high) - max(0, live.low - live.total)
        if live.price:
            miss = live.total - (live.high if live.price > 0 else live.low)
        stuck = place == task.lead or (live.price * miss > 0 and abs(live.price) >= live.slope)
        live.total = 0 if stuck else miss
        missed |= live.total != 0
    return missed


@inner
def adjust_prices(desk: Desk, lack: float) -> None:
    """Polyak's step against the misses: as long as it would take to raise the estimate by `lack`."""
    norm = 0.0
    for place in range(desk.task[0].live):
        norm += (desk.live[place].total / desk.live[place].amount) ** 2
    for place in range(desk.task[0].live):
        live = desk.live[place]
        price = live.price + max(0.0, lack) / max(norm, 1.0) * live.total / live.amount**2
        price = 0.0 if price * live.price < 0 else min(max(price, -live.slope), live.slope)
        live.price = desk.prices[live.counter] = price
