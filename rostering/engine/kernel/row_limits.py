"""The row optimiser, part one: which of her counters matter on the days that it may change."""

from math import gcd

from .compiled import inlined, inner
from .desk import NEVER, Desk
from .lanes import LANES
from .score import Record, arc_of, counter_cost, entries_of, priced
from .tables import MUST, State, Tables


@inlined
def _choose_options(tables: Tables, state: State, desk: Desk, end: int) -> None:
    """Rules see only symbols, so each symbol takes its cheapest option. Days from `end` stay."""
    task = desk.task[0]
    for day in range(task.first, task.end):
        for symbol in range(tables.symbols):
            desk.cheapest[day, symbol] = NEVER
        for option in range(len(tables.symbol)):
            cost, symbol = tables.cell_cost[task.person, day, option], tables.symbol[option]
            if day >= end:
                price = 0.0 if option == state.cells[task.person, day] else NEVER
            elif tables.allowed[task.person, day, option] and not (task.strict and cost >= MUST):
                price = desk.price[day, option] + priced(cost, task.must_price)
            else:
                continue
            if price < min(desk.cheapest[day, symbol], NEVER / 2):
                desk.cheapest[day, symbol], desk.option[day, symbol] = price, option


@inlined
def _survey(tables: Tables, state: State, desk: Desk, count: int) -> None:
    """Each counter's value without these days, and what they can add."""
    task = desk.task[0]
    person, main = task.person, tables.automata_from[task.person]
    for index in range(count):
        live = desk.live[index]
        live.base = state.counters[tables.counters_from[person] + index].value
        live.unit = live.amount = live.spread = desk.reach[task.end, index] = 0
    for day in range(task.end - 1, task.first - 1, -1):
        for index in range(count):
            desk.reach[day, index] = desk.reach[day + 1, index]
        now = state.cells[person, day]
        marks = arc_of(tables, main, day, state.path[main, day], now).marks
        for symbol in range(tables.symbols + tables.marks):
            is_mark = symbol >= tables.symbols
            held = marks >> (symbol - tables.symbols) & 1 if is_mark else symbol == tables.symbol[now]
            possible = is_mark or desk.cheapest[day, symbol] < NEVER
            for place in entries_of(tables, person, day, symbol):
                index, amount = tables.entries[place].counter, tables.entries[place].amount
                live = desk.live[index]
                live.base -= amount * held
                if possible:
                    desk.reach[day, index] = max(desk.reach[day, index], desk.reach[day + 1, index] + amount)
                    live.amount = max(live.amount, amount)
                    live.spread += -(1 << 30) if is_mark else 1  # Marks cannot feed the lead counter.
                    if live.unit != 1 and amount != live.unit:
                        live.unit = gcd(live.unit, amount)


@inner
def prepare(tables: Tables, state: State, desk: Desk, end: int) -> None:
    task = desk.task[0]
    first_counter = tables.counters_from[task.person]
    count = tables.counters_from[task.person + 1] - first_counter
    _choose_options(tables, state, desk, end)
    _survey(tables, state, desk, count)
    nodes = 0
    for day in range(task.first, task.end + 1):
        nodes += tables.width[tables.automata_from[task.person], day]
    room = min(task.max_lead, (len(desk.table) - 4096) // nodes - 2 * LANES)
    task.live, task.lead, task.unit, task.top, task.corridor, best = 0, -1, 1, 0, 0, 0
    for index in range(count):
        counter, found = state.counters[first_counter + index], desk.live[index]
        base, unit, spread, reach = (
            found.base,
            max(1, found.unit),
            found.spread,
            desk.reach[task.first, index],
        )
        desk.place[index] = -1
        if (counter.low <= base and base + reach <= counter.high) or (task.for_bound and counter.group >= 0):
            continue
        live, desk.place[index] = desk.live[task.live], task.live
        free = max(counter.tolerance, counter.step - 1 - counter.round_by)
        live.counter, live.base, live.amount = first_counter + index, base, max(1, found.amount)
        live.low, live.high = counter.low - free, counter.high + free
        live.slope = priced(counter.weight, task.must_price) / counter.step
        live.price = min(max(desk.prices[live.counter], -live.slope), live.slope)
        for day in range(task.first, task.end + 1):
            desk.reach[day, task.live] = desk.reach[day, index]
        top = min(reach, max(0, live.high - base)) if task.strict and counter.weight >= MUST else reach
        merit = spread * (3 if counter.low > base else 1) * (2 if counter.weight >= MUST else 1)
        merit *= 2 if counter.step > 1 else 1  # A price per unit cannot follow steps.
        daily = reach // unit // (task.end - task.first) + 1
        corridor = 0 if top // unit < room else max(32, 12 * daily)
        if merit > best and (
            corridor == 0 or (corridor < room and counter.low > base and not task.for_bound)
        ):
            task.lead, task.unit, task.top, task.corridor, best = (
                task.live,
                unit,
                top // unit,
                corridor,
                merit,
            )
        task.live += 1
    _set_band(state, desk)


@inlined
def _set_band(state: State, desk: Desk) -> None:
    task = desk.task[0]
    live = desk.live[max(0, task.lead)]
    for day in range(task.first, task.end + 1):
        least, most = 0, task.top
        if task.lead >= 0:
            live.price, lack = 0.0, live.low - live.base
            if task.strict and state.counters[live.counter].weight >= MUST:
                least = max(0, (lack - desk.reach[day, task.lead]) // task.unit)
            if task.corridor:
                pace = lack * (1 - desk.reach[day, task.lead] / desk.reach[task.first, task.lead])
                least = max(least, int(pace) // task.unit - task.corridor // 2)
                most = min(most, int(pace) // task.unit + task.corridor // 2)
        desk.band[day, 0], desk.band[day, 1] = least, most


@inlined
def exact_cost(state: State, desk: Desk, live: Record, value: int) -> float:
    counter = state.counters[live.counter]
    return priced(counter_cost(counter, value, counter.low, counter.high), desk.task[0].must_price)


@inlined
def outlook(state: State, desk: Desk, index: int, day: int, value: int) -> tuple[float, int]:
    """The least that a counter at `value` will cost, less the price that the table charges for the rest.

    Also its part of a label's key, which is 0 once the value makes no more difference.
    """
    live, reach = desk.live[index], desk.reach[day, index]
    if index == desk.task[0].lead:
        return 0.0, 0
    if reach == 0:
        return exact_cost(state, desk, live, value), 0
    final = min(max(live.high if live.price > 0 else live.low, value), value + reach)
    least = live.slope * (max(0, final - live.high) + max(0, live.low - final)) - live.price * (final - value)
    counter = state.counters[live.counter]
    settled = value >= counter.low and value + reach <= counter.high
    return least, 0 if settled else (value + 1) * live.salt
