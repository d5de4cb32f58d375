"""What a search on the command line shows, and how it is stopped."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rostering.engine.search import Progress


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    """Shows nothing unless there is a terminal."""
    if not sys.stderr.isatty():
        yield lambda progress: None
        return
    from rich import console, progress

    columns = progress.TextColumn("{task.description}"), progress.BarColumn(), progress.TimeElapsedColumn()
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Loading the solver (a minute or two, the first time)", total=None)
        yield lambda now: bar.update(task, total=1, completed=now.done, description=_figures(now))


@contextmanager
def stop_on_interrupt() -> Iterator[Callable[[], bool]]:
    """Ctrl-C and SIGTERM become a request to stop and keep."""
    asked = threading.Event()
    before = {
        number: signal.signal(number, lambda *_: asked.set()) for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield asked.is_set
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _figures(now: Progress) -> str:
    hard = f", {now.hard} from demand and musts" if now.hard else ""
    return f"Penalty {now.penalty}{hard}" + (f", at least {now.bound}" if now.bound else "")
