"""Who holds which run. Each step is one conditional UPDATE, timed by the database's clock."""

import logging
import secrets
from collections.abc import Collection
from datetime import timedelta

from django.conf import settings
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Coalesce, Now
from django.utils.translation import gettext as _

from rostering.models import Run

from . import broker

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3


def waiting(longer_than: float = 0) -> QuerySet[Run]:
    """In the order of their turns: those that somebody is waiting for, then the batch."""
    queued = Run.objects.filter(state=Run.State.QUEUED).order_by("batch", "id")
    return queued.filter(queued_at__lt=Now() - timedelta(seconds=longer_than)) if longer_than else queued


def claim_first(runs: QuerySet[Run]) -> Run | None:
    while pk := runs.values_list("pk", flat=True).first():
        claim = secrets.token_hex(16)
        won = runs.filter(pk=pk).update(
            state=Run.State.RUNNING,
            claim=claim,
            attempts=F("attempts") + 1,
            started_at=Coalesce("started_at", Now()),
            heartbeat_at=Now(),
        )
        if won and (run := Run.objects.filter(pk=pk, claim=claim).select_related("roster__ward").first()):
            return run
    return None


def claim_to_stop(run: Run) -> Run | None:
    """The run, if no worker is there to stop it."""
    unattended = Run.objects.filter(Q(state=Run.State.QUEUED) | _gone_quiet(), pk=run.pk)
    if unattended.update(state=Run.State.RUNNING, claim=secrets.token_hex(16), heartbeat_at=Now()):
        return Run.objects.get(pk=run.pk)
    return None


def held(run: Run) -> QuerySet[Run]:
    """The run's row, or nothing once the claim has passed to somebody else."""
    return Run.objects.filter(pk=run.pk, state=Run.State.RUNNING, claim=run.claim)


def keep_alive(claims: Collection[str]) -> None:
    if claims:
        Run.objects.filter(state=Run.State.RUNNING, claim__in=claims).update(heartbeat_at=Now())


def hand_back(run: Run) -> None:
    """Through no fault of the run, so the attempt does not count."""
    held(run).update(state=Run.State.QUEUED, claim="", queued_at=Now(), attempts=F("attempts") - 1)


def fail(run: Run, reason: str) -> None:
    if held(run).update(state=Run.State.FAILED, claim="", error=reason, finished_at=Now()):
        log.warning("Run failed.", extra={"run": run.pk, "attempts": run.attempts})


def try_again(run: Run, reason: str) -> None:
    if run.attempts >= MAX_ATTEMPTS:
        fail(run, reason)
    else:
        held(run).update(state=Run.State.QUEUED, claim="", queued_at=Now())


def sweep() -> None:
    """Queues again the runs whose workers have gone quiet."""
    for run in Run.objects.filter(_gone_quiet()).only("claim", "attempts"):
        log.warning("Run lost its worker.", extra={"run": run.pk, "attempts": run.attempts})
        reason = _("The worker went down %d times while making this roster. It may be short of memory.")
        try_again(run, reason % run.attempts)
        broker.wake_a_worker()


def _gone_quiet() -> Q:
    limit = Now() - timedelta(seconds=settings.RUN_QUIET_SECONDS)
    return Q(state=Run.State.RUNNING, heartbeat_at__lt=limit)
