"""From a run to its roster, around whatever people did to that roster in the meantime."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import F
from django.db.models.functions import Now
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rostering.engine.evaluator import evaluate
from rostering.engine.problem import Problem
from rostering.engine.ward import Assignment
from rostering.models import Roster, Run

from . import run_queue
from .errors import Refusal
from .problems import problem_of
from .rosters import assignments_of, pins_of, replace_assignments

log = logging.getLogger(__name__)

Cell = tuple[str, date]


def from_json(rows: Iterable[Sequence[Any]]) -> list[Assignment]:
    return [Assignment(person, date.fromisoformat(day), shift, skill) for person, day, shift, skill in rows]


def edited_cells(run: Run, present: Iterable[Assignment]) -> set[Cell]:
    """Those that hold other shifts than when the run was asked for."""
    before, after = _shifts_by_cell(from_json(run.base_assignments)), _shifts_by_cell(present)
    return {cell for cell in {*before, *after} if before[cell] != after[cell]}


def overlay(found: Iterable[Assignment], present: Iterable[Assignment], kept: Set[Cell]) -> list[Assignment]:
    return [a for a in found if a[:2] not in kept] + [a for a in present if a[:2] in kept]


def finish(
    run: Run, state: str, found: Sequence[Assignment], solved: Problem | None = None, fixed: Set[Cell] = set()
) -> None:
    """Writes the roster and ends the run in one transaction, so that each run has one result.

    `solved` is the problem that the search saw, and `fixed` the cells that it had to leave alone.
    """
    with transaction.atomic():
        Roster.objects.filter(pk=run.roster_id).update(revision=F("revision"))  # Holds off edits.
        if not run_queue.held(run).update(heartbeat_at=Now()):
            return
        roster = Roster.objects.select_related("ward").get(pk=run.roster_id)
        present, problem = assignments_of(roster), problem_of(roster)
        edited = edited_cells(run, present)
        merged = overlay(found, present, edited | pins_of(roster) | fixed)
        replace_assignments(roster, merged, roster.revision)
        changed = solved is not None and problem != solved
        run_queue.held(run).update(
            state=state,
            claim="",
            finished_at=Now(),
            progress=1 if state == Run.State.DONE else F("progress"),
            note=_note(len(edited), changed),
            base_assignments=[],
            best_assignments=None,  # The roster has them now.
            **({} if problem == solved and set(merged) == set(found) else _score(problem, merged, changed)),
        )
    log.info("Run finished.", extra={"run": run.pk, "ward": roster.ward.code, "state": str(state)})


def finish_from_saved(run: Run) -> None:
    """Stops a run that is not searching."""
    if run.best_assignments is None:
        note = _("Stopped before it began. The roster is as it was.")
        run_queue.held(run).update(state=Run.State.STOPPED, claim="", finished_at=Now(), note=note)
        return
    try:
        finish(run, Run.State.STOPPED, from_json(run.best_assignments))
    except Refusal as refusal:
        refuse(run, refusal)


def refuse(run: Run, refusal: Refusal) -> None:
    reason = _("The ward changed during the run, and the new roster no longer fits it.")
    run_queue.fail(run, f"{reason} {refusal.message}")


def _shifts_by_cell(assignments: Iterable[Assignment]) -> dict[Cell, set[str]]:
    cells = defaultdict(set)
    for person, day, shift, _skill in assignments:
        cells[person, day].add(shift)
    return cells


def _score(problem: Problem, roster: Sequence[Assignment], ward_changed: bool) -> dict[str, int | None]:
    scored = evaluate(problem, roster)
    figures: dict[str, int | None] = {
        "best_penalty": scored.penalty,
        "best_hard": sum(breach.amount for breach in scored.hard),
    }
    return figures | {"lower_bound": None} if ward_changed or scored.hard else figures


def _note(edited: int, ward_changed: bool) -> str:
    sentences = []
    if edited:
        one = "%d cell was changed by hand during the run, and stays as it was set."
        many = "%d cells were changed by hand during the run, and stay as they were set."
        sentences.append(ngettext(one, many, edited) % edited)
    if ward_changed:
        sentences.append(
            _("The ward's rules, demand or staff changed during the run. Improve takes that in.")
        )
    return " ".join(sentences)
