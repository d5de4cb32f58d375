"""The roster as the page draws it, in parts: the frame, each person, each day. Only new ones are sent."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator
from functools import partial
from typing import Any

from django.utils.translation import get_language

from rostering.engine.evaluator import Violation
from rostering.engine.shortages import shortages
from rostering.models import Roster
from rostering.services.desk.scored import Scored
from rostering.services.rosters import pins_of

from .digests import digest
from .frame import frame_part
from .notes import notes_of
from .parts import Part, day_part, person_part
from .progress import progress_of


def state_of(roster: Roster, now: Scored, with_reasons: bool, known: Collection[str] = ()) -> dict[str, Any]:
    evaluation = now.sheet.evaluation
    version = roster.versions.values("number", "revision").first()
    short = any(breach.shortfall for breach in evaluation.hard)
    return {
        "parts": {
            key: part for key, part in _parts(roster, now, with_reasons) if part["digest"] not in known
        },
        "revision": now.revision,
        "penalty": evaluation.penalty,
        "empty": not now.sheet.assignments,
        "version": version and version["number"],
        "unpublished": bool(version and version["revision"] != now.revision),
        "demandChanged": bool(roster.demand_changed_at and now.sheet.assignments),
        "shortages": _shortages(now) if short else [],
        "run": progress_of(roster),
    }


def _shortages(now: Scored) -> list[str]:
    # Only a day with a gap can have one, and each day is worked out once.
    found = now.notes.setdefault("shortages", {})
    dates = sorted({breach.dates[0] for breach in now.sheet.evaluation.hard if breach.shortfall})
    if new := [when for when in dates if when not in found]:
        lacking = shortages(now.sheet.problem, new)
        found.update({when: [each.message for each in lacking if each.date == when] for when in new})
    return [message for when in dates for message in found[when]]


def _parts(roster: Roster, now: Scored, with_reasons: bool) -> Iterator[tuple[str, Part]]:
    sheet, problem = now.sheet, now.sheet.problem
    drawn: dict[Hashable, Any] = now.notes.setdefault(("parts", with_reasons, get_language()), {})

    def part(key: str, basis: object, build: Callable[[], Part]) -> tuple[str, Part]:
        """Built again only when what it is based on has changed."""
        before = drawn.get(key)
        if not before or before[0] != basis:
            built = build()
            drawn[key] = before = basis, built | {"digest": digest(built)}
        return key, before[1]

    if (notes := drawn.get("notes")) is None:
        notes = drawn["notes"] = notes_of(roster, problem, with_reasons)
    pins: dict[str, set[int]] = defaultdict(set)
    for person, when in pins_of(roster):
        pins[person].add(problem.day_of(when))
    broken: dict[str | int, list[Violation]] = defaultdict(list)
    for violation in (*sheet.evaluation.hard, *sheet.evaluation.violations):
        broken[violation.person or violation.days[0]].append(violation)

    yield part("frame", None, partial(frame_part, roster, problem))
    for code in problem.person:
        basis = sheet.rows[code], pins[code], broken[code], [each.message for each in broken[code]]
        build = partial(person_part, sheet, code, pins[code], broken[code], notes[code])
        yield part(f"person {code}", basis, build)
    for day in problem.days:
        teams = [len(sheet.teams.get((problem.date_of(day), shift), ())) for shift in problem.shift]
        yield part(f"day {day}", (teams, broken[day]), partial(day_part, sheet, day, broken[day]))
