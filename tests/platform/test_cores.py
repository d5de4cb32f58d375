import os
import subprocess
import sys
from pathlib import Path

import pytest

from plane_web.cores import usable_cores

V1 = "2:cpuset:/other\n1:cpu,cpuacct:/docker/abc"


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("", {}, 16),
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/", {"cpu.max": "450000 100000"}, 4),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("0::/", {"cpu.max": "6400000 100000"}, 16),
        ("0::/a.slice/b", {"a.slice/cpu.max": "200000 100000", "a.slice/b/cpu.max": "max 100000"}, 2),
        (V1, {"cpu,cpuacct/cpu.cfs_quota_us": "300000", "cpu,cpuacct/cpu.cfs_period_us": "100000"}, 3),
        (V1, {"cpu,cpuacct/cpu.cfs_quota_us": "-1", "cpu,cpuacct/cpu.cfs_period_us": "100000"}, 16),
    ],
)
def test_a_quota_counts_as_so_many_cores(tmp_path, monkeypatch, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(16), raising=False)
    given = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (given | {"proc/self/cgroup": groups} if groups else {}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert usable_cores(tmp_path) == cores


def test_a_worker_gives_way_with_its_session_only_if_that_is_its_own():
    groups = Path("/proc/self/autogroup").exists()  # Not every kernel shares time by session.
    script = "from plane_web.cores import *; give_way(7); print(os.nice(0))"
    script += "; print(Path('/proc/self/autogroup').read_text().split()[-1])" * groups
    in_a_shell = ["sh", "-c", '"$0" -c "$1"; true', sys.executable, script]
    for command, of_session in (([sys.executable, "-c", script], 7), (in_a_shell, 0)):
        printed = subprocess.check_output(command, start_new_session=True).split()
        assert list(map(int, printed)) == [min(19, os.nice(0) + 7), *[of_session] * groups]
