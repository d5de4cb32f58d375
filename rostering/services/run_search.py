"""A worker's side of a run. Importing this loads the kernel."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.utils.translation import gettext as _

from rostering.engine import search
from rostering.engine.problem import Problem
from rostering.engine.ward import Assignment
from rostering.models import Run

from . import run_queue, run_results
from .errors import Refusal
from .problems import problem_of
from .rosters import assignments_of, pins_of

log = logging.getLogger(__name__)

SAVE_SECONDS = 0.4
GIVE_WAY_SECONDS = 0.5  # Time for an idle worker to take the run instead.
MAX_TRACE = 400
PATIENCE_SECONDS = 60
OUTAGE = (InterfaceError, OperationalError)

claims: set[str] = set()  # Of the runs that this process is working on.
closing = threading.Event()


def work_until_idle() -> None:
    successor = None
    while run := successor or (None if closing.is_set() else run_queue.claim_first(run_queue.waiting())):
        claims.add(run.claim)
        attempt = Attempt(run)
        try:
            attempt.make()
        finally:
            claims.discard(run.claim)
        successor = attempt.successor


class Attempt:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.successor: Run | None = None  # The run that this one gave way to.
        self.stop_requested = run.stop_requested
        self.lost = False
        self.trace: list[list[float]] = list(run.trace)
        self.latest: search.Progress | None = None
        self.saved_score: tuple[int, int] | None = None
        self.save_at = 0.0

    def make(self) -> None:
        run = self.run
        log.info("Run started.", extra={"run": run.pk, "ward": run.roster.ward.code, "attempt": run.attempts})
        try:
            if self.stop_requested:
                run_results.finish_from_saved(run)
            else:
                self._search()
        except Refusal as refusal:
            run_results.refuse(run, refusal)
        except Exception as error:
            log.exception("Run hit an error.", extra={"run": run.pk})
            reason = _(
                "Plane could not make this roster: %(cause)s. The log has the details, under run %(id)d."
            )
            cause = f"{type(error).__name__}, {str(error).partition(chr(10))[0][:200]}".rstrip(", .")
            _patiently(lambda: run_queue.try_again(run, reason % {"cause": cause, "id": run.pk}))

    def _search(self) -> None:
        run = self.run
        problem, present = problem_of(run.roster), assignments_of(run.roster)
        fixed = pins_of(run.roster) | run_results.edited_cells(run, present)
        seconds = max(0.1, run.seconds - run.searched_seconds)
        result = search.solve(
            problem,
            search.Settings(seconds, settings.RUN_THREADS, run.seed),
            start=run_results.overlay(self._start(problem, present), present, fixed),
            pins=fixed,
            on_progress=self._note,
            should_stop=self._should_stop,
        )
        if self.lost:
            return
        if self.latest is None:  # Stopped while the kernel was being built.
            self._note(
                search.Progress(
                    result.seconds, 0, result.penalty, result.hard, None, lambda: result.assignments
                )
            )
        _patiently(self._save)
        if result.stopped and not self.stop_requested:
            _patiently(lambda: run_queue.hand_back(run))
        else:
            state = Run.State.STOPPED if result.stopped else Run.State.DONE
            _patiently(lambda: run_results.finish(run, state, result.assignments, problem, fixed))

    def _start(self, problem: Problem, present: tuple[Assignment, ...]) -> list[Assignment]:
        if self.run.best_assignments is None:
            return list(present) if self.run.improve else []
        return [
            a._replace(skill=a.skill if a.skill in problem.skill else None)
            for a in run_results.from_json(self.run.best_assignments)
            if a.person in problem.person and a.shift in problem.shift
        ]

    def _note(self, progress: search.Progress) -> None:
        self.latest = progress
        if not self.trace or self.trace[-1][1] != progress.penalty:
            if len(self.trace) >= MAX_TRACE:
                self.trace = self.trace[::2]
            self.trace.append([round(self.run.searched_seconds + progress.seconds, 2), progress.penalty])
        if (now := time.monotonic()) >= self.save_at:
            with _despite_an_outage():
                self._save()
            # Saving a very large roster must not take the search's time.
            self.save_at = now + max(SAVE_SECONDS, min(5, 10 * (time.monotonic() - now)))

    def _save(self) -> None:
        assert self.latest
        now, searched = self.latest, self.run.searched_seconds + self.latest.seconds
        score = now.hard, now.penalty
        run_queue.held(self.run).update(
            progress=min(1, searched / self.run.seconds),
            searched_seconds=searched,
            trace=self.trace,
            best_penalty=now.penalty,
            best_hard=now.hard,
            lower_bound=now.penalty if now.proven else now.bound,
            **({} if score == self.saved_score else {"best_assignments": now.roster()}),
        )
        self.saved_score = score

    def _should_stop(self) -> bool:
        with _despite_an_outage():
            requested = run_queue.held(self.run).values_list("stop_requested", flat=True).first()
            self.lost, self.stop_requested = requested is None, bool(requested)
            if self.run.batch and not self.successor:
                urgent = run_queue.waiting(GIVE_WAY_SECONDS).filter(batch=False)
                self.successor = run_queue.claim_first(urgent)
        return self.lost or self.stop_requested or bool(self.successor) or closing.is_set()


@contextmanager
def _despite_an_outage() -> Iterator[None]:
    """The search goes on while the database restarts."""
    try:
        yield
    except OUTAGE:
        connection.close()


def _patiently(write: Callable[[], None]) -> None:
    """Waits for the database. If it stays away, the sweep finds the run later."""
    give_up = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < give_up:
        with _despite_an_outage():
            return write()
        if closing.wait(0.5):
            return
