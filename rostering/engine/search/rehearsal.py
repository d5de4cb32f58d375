"""Calls each compiled function once, on the smallest of wards."""

from datetime import date, time

from ..kernel.anneal import anneal, best_of
from ..kernel.automata import Workshop
from ..kernel.build import build
from ..kernel.machines.runs import first_events
from ..kernel.tables import blank_move
from ..problem import Problem
from ..staffing import Staffing
from ..terms import Numbering
from ..ward import Agreement, Demand, Person, ShiftType


def rehearse() -> None:
    problem = Problem(
        name="",
        start=date(2024, 1, 1),
        end=date(2024, 1, 2),
        shifts=(ShiftType("E", "E", time(7), time(15)),),
        people=(Person("A", "A", "A"), Person("B", "B", "A")),
        agreements=(Agreement("A", "A"),),
        demand=(Demand(0, "E", None, 1, 1),),
    )
    staffing = Staffing(problem)
    first = staffing.first_roster()
    kernel = build(staffing, first)
    workshop = Workshop(kernel.options.symbols, 2)
    automaton = workshop.tabulate(first_events(Numbering(frozenset("E"), (0, 0))), {}, 1)
    workshop.join(automaton, automaton, 4)
    state = kernel.state(kernel.options.encode(first))
    anneal(kernel.tables, state, blank_move(2), best_of(state), 1, 1.0, 1.0, 1)
