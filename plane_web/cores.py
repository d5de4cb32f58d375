"""A worker's share of the machine."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def usable_cores(root: Path = Path("/")) -> int:
    """A container or a service with a quota still sees every core of its machine."""
    seen = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min([seen, *_quotas(root)]))


def give_way(niceness: int) -> None:
    os.nice(niceness)
    # Linux may share time between sessions first, and then niceness only counts within each.
    if niceness and os.getsid(0) == os.getpid():  # Any other session is also somebody's shell.
        with suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(niceness))


def _quotas(root: Path) -> Iterator[int]:
    """In whole cores: those of this process's control group, and of the groups above it."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        _number, controllers, name = line.split(":", 2)
        if controllers and "cpu" not in controllers.split(","):
            continue
        files = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
        group = Path(name.lstrip("/"))
        for folder in (group, *group.parents):
            words = " ".join(_text(root / "sys/fs/cgroup" / controllers / folder / f) for f in files).split()
            if len(words) == 2 and words[0].isdigit():  # No quota is "max" or -1.
                yield int(words[0]) // int(words[1])


def _text(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""
