"""The row optimiser's working memory. Each thread has its own, and uses it for one person at a time."""

from typing import NamedTuple

import numpy as np

from .tables import Array, Tables

NEVER = 1e30  # The price of what is not allowed. Finite, so that sums of it stay numbers.
SLACK = 1e-6  # Differences below this are rounding.
MAX_BEAM = 4096
MAX_TABLE = 6_000_000

TASK = np.dtype(
    [
        *((name, "i8") for name in ("person", "first", "end", "live", "sides", "nodes")),
        # The lead counter has a dimension of its own in the table: values `unit` apart, up to `top`.
        # If they are too many, only a `corridor` around an even pace is kept, and no bound follows.
        *((name, "i8") for name in ("lead", "unit", "top", "corridor")),
        *((name, "i8") for name in ("strict", "for_bound", "effort", "width", "tries", "max_lead")),
        ("must_price", "f8"),
        ("stride", "f8"),
    ]
)

# A counter that can cost something. Outside `low` to `high` it costs at least `slope` a unit.
LIVE = np.dtype(
    [
        *(
            (name, "i8")
            for name in ("counter", "base", "low", "high", "unit", "amount", "spread", "total", "salt")
        ),
        *((name, "f8") for name in ("slope", "price")),
    ]
)

NODE = np.dtype([(name, "i4") for name in ("state", "least", "most", "steps", "place")])
STEP = np.dtype([("cost", "f8"), ("to", "i4"), ("gain", "i2"), ("symbol", "i2")])
LABEL = np.dtype(
    [
        *((name, "f8") for name in ("cost", "hope")),
        ("key", "i8"),
        *((name, "i4") for name in ("node", "lead", "parent", "symbol")),
    ]
)


class Desk(NamedTuple):
    task: Array  # One record.
    price: Array  # [day, option]: the caller's prices.
    row: Array  # [day]: the answer.
    cheapest: Array  # [day, symbol]: the price of its cheapest option.
    option: Array  # [day, symbol]: that option.
    possible: Array  # The symbols that she may have on one day.
    live: Array
    place: Array  # [her counter]: its place in `live`, or -1.
    reach: Array  # [day, live counter]: the most that the days from here on can add.
    prices: Array  # [counter]: what the table charges for a unit, kept from call to call.
    extra: Array  # [symbol or mark]: what one day adds in counter prices.
    gain: Array  # [day, symbol]: on the lead counter, in units.
    band: Array  # [day]: the lowest and highest lead value worth going on from.
    nodes_from: Array  # [day]
    node_of: Array  # [day, state of the main automaton], or -1.
    last_step: Array  # [state]
    nodes: Array
    steps: Array
    table: Array  # [node.place + lead]: the least that the remaining days cost.
    labels: Array  # [day, label]: rows that are begun.
    held: Array  # [odd or even day, label, live counter or side automaton]
    offers: Array
    hopes: Array
    slots: Array


def new_desk(tables: Tables, counters: int) -> Desk:
    """The large arrays take memory only as far as they are used."""
    _, days, options = tables.allowed.shape
    most_counters = int(np.diff(tables.counters_from).max()) + 1
    most_automata = int(np.diff(tables.automata_from).max())
    widths = tables.width[tables.automata_from[:-1]]
    nodes = int(widths.sum(axis=1).max()) + 1
    live = np.zeros(most_counters, LIVE)
    live["salt"] = np.random.default_rng(0).integers(1 << 62, size=most_counters) | 1
    offers = MAX_BEAM * tables.symbols
    return Desk(
        task=np.zeros(1, TASK),
        price=np.zeros((days, options)),
        row=np.zeros(days, np.int32),
        cheapest=np.zeros((days, tables.symbols)),
        option=np.zeros((days, tables.symbols), np.int32),
        possible=np.zeros(tables.symbols + 1, np.int64),
        live=live,
        place=np.zeros(most_counters, np.int32),
        reach=np.zeros((days + 1, most_counters), np.int64),
        prices=np.zeros(counters),
        extra=np.zeros(tables.symbols + tables.marks),
        gain=np.zeros((days, tables.symbols), np.int64),
        band=np.zeros((days + 1, 2), np.int64),
        nodes_from=np.zeros(days + 2, np.int64),
        node_of=np.zeros((days + 1, int(widths.max())), np.int32),
        last_step=np.zeros(int(widths.max()), np.int64),
        nodes=np.zeros(nodes + 1, NODE),
        steps=np.zeros(nodes * tables.symbols, STEP),
        table=np.zeros(max(MAX_TABLE, 20 * nodes) + 4096),
        labels=np.zeros((days + 1, MAX_BEAM), LABEL),
        held=np.zeros((2, MAX_BEAM, most_counters + most_automata), np.int32),
        offers=np.zeros(offers, LABEL),
        hopes=np.zeros(offers),
        slots=np.zeros(1 << (4 * offers).bit_length(), np.int32),
    )
