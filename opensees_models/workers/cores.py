"""How many cores this process may use."""

import math
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath


def available_cores(root: Path = Path("/")) -> int:
    """Return how many cores this process may run on, or fewer under the CPU quota of a container or a batch job."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([cores, *filter(None, map(_quota_cores, _control_groups(root)))])


def _control_groups(root: Path) -> Iterator[Path]:
    """Yield the folders of the process's control group and of each above it, since any of them may hold the quota."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except (OSError, ValueError):
        return
    for line in lines:
        controllers, _, name = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):  # version 2 names no controller
            group = PurePosixPath(name.lstrip("/"))
            for mount in {controllers, "cpu"} if controllers else {""}:
                yield from (root / "sys/fs/cgroup" / mount / level for level in (group, *group.parents))


def _quota_cores(group: Path) -> int | None:
    """Return a control group's CPU quota in whole cores, from the files of version 2 or 1, or None if it has none."""
    for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        try:
            quota_us, period_us = map(int, " ".join((group / file).read_text() for file in files).split())
        except (OSError, ValueError):  # absent, or "max"
            continue
        if quota_us > 0 and period_us > 0:
            return math.ceil(quota_us / period_us)
    return None
