"""A person's row and a day's cover, as the page draws them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from rostering.engine.advice import Sheet
from rostering.engine.evaluator import Violation
from rostering.engine.rules.presence import leave_credits, training_extras
from rostering.engine.skills import posts_by_unit

from .digests import key_of
from .notes import Note

Part = dict[str, Any]
PAST_DAYS = 4


def person_part(
    sheet: Sheet, code: str, pins: Collection[int], broken: Sequence[Violation], notes: Sequence[Note]
) -> Part:
    problem = sheet.problem
    cells = {day: sheet.in_order(cell) for day, cell in problem.past[code].items() if day >= -PAST_DAYS}
    cells |= {problem.day_of(when): sheet.cell(code, when) for when in sheet.rows[code]}
    by_day = defaultdict(list)
    for note in notes:
        for day in note.days:
            by_day[day].append(note.shown(day, broken))
    return {
        "person": code,
        "cells": cells,
        "elsewhere": {},  # By day, her shifts in other wards as {"code", "text"}. They cannot be edited here.
        "pins": dict.fromkeys(sorted(pins), True),
        "notes": by_day,
        "minutes": _minutes(sheet, code, cells),
        "violations": [_violation(violation) for violation in broken],
    }


def day_part(sheet: Sheet, day: int, broken: Sequence[Violation]) -> Part:
    problem, cover = sheet.problem, {}
    for shift in problem.shift:
        needed = sum(demand.minimum for demand in posts_by_unit(problem).get((day, shift), {}).values())
        cover[shift] = len(sheet.teams.get((problem.date_of(day), shift), ())), needed
    return {"day": day, "cover": cover, "violations": [_violation(violation) for violation in broken]}


def shared_part(broken: Sequence[Violation]) -> Part:
    return {"violations": [_violation(violation) for violation in broken]}


def _minutes(sheet: Sheet, code: str, cells: dict[int, tuple[str, ...]]) -> int:
    """As the rules on hours count them: with paid leave and training."""
    problem, person = sheet.problem, sheet.problem.person[code]
    worked = sum(problem.paid_minutes(day, shift) for day in cells if day >= 0 for shift in cells[day])
    leave = [(day, minutes) for day, minutes in leave_credits(problem, person) if day not in cells]
    return worked + sum(minutes for day, minutes in (*leave, *training_extras(problem, person)) if day >= 0)


def _violation(violation: Violation) -> Part:
    return {
        "key": key_of(violation),
        "rule": violation.rule,
        "title": violation.title,
        "message": violation.message,
        "cost": violation.cost,
        "must": violation.must,
        "gap": violation.shortfall if violation.must else 0,
        "person": violation.person,
        "days": [day for day in violation.days if day >= -PAST_DAYS],
        "shift": violation.post and violation.post.shift,
        "people": [person for person, _ in violation.cells] if violation.post else [],
    }
