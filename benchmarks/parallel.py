"""How much of a search can run on eight cores at once, from a trace of one run on one core."""

import gc
import heapq
import time
from collections.abc import Callable, Iterator
from typing import Any
from unittest.mock import patch

from benchmarks.common import judged, markdown
from experiments.commands.app import GC_THRESHOLD
from frames.io.frame_file import read_frame
from opensees_models import analyses
from opensees_models.workers import open_workers
from optimize.frame.islands import Islands
from optimize.search import SearchSettings, find_design

CORES, SEEDS = 8, 3


def _timed(job: tuple[Callable[[Any], Any], Any]) -> tuple[Any, float]:
    started_s = time.process_time()
    return job[0](job[1]), time.process_time() - started_s


def _makespan_s(tasks_s: list[float]) -> float:
    """Each task in turn goes to the core that is free first."""
    cores_s = [0.0] * CORES
    for task_s in tasks_s:
        heapq.heapreplace(cores_s, cores_s[0] + task_s)
    return max(cores_s)


def _trace(seed: int) -> list[object]:
    searched: list[list[float]] = []
    pushed: list[list[float]] = []
    map_islands = Islands.map

    def traced_islands(islands: Islands, search: Callable, jobs: list) -> list:
        results, seconds = zip(
            *map_islands(islands, lambda *own: _timed((lambda _: search(*own), None)), jobs), strict=True
        )
        searched.append(list(seconds))
        return list(results)

    # The one worker is given the work that each of eight would be.
    with open_workers(1) as workers, patch.object(analyses, "MANY_WORKERS", analyses.MANY_WORKERS / CORES):
        map_workers = workers.map

        def traced_workers(function: Callable, items: Iterator, timeout_s: float) -> Iterator:
            done = list(map_workers(_timed, ((function, item) for item in items), timeout_s))
            pushed.append([seconds for _, seconds in done])
            return iter([result for result, _ in done])

        with patch.object(Islands, "map", traced_islands), patch.object(workers, "map", traced_workers):
            started_s = time.process_time()
            find_design(read_frame("12-story"), SearchSettings(seed=seed), workers)
            serial_s = time.process_time() - started_s - sum(map(sum, searched))
    batches = searched + pushed
    whole_s = serial_s + sum(map(sum, batches))
    wide, *shares = (
        sum(map(sum, part)) / whole_s for part in ([own for own in batches if len(own) >= CORES], searched, pushed)
    )
    speed_up = whole_s / (serial_s + sum(map(_makespan_s, batches)))
    cells = judged(f"{wide:.1%}", wide >= 0.85), *(f"{share:.1%}" for share in shares)
    return [seed, "warm" if seed else "cold", *cells, f"{speed_up:.1f}"]


def run() -> str:
    usual = gc.get_threshold()
    gc.set_threshold(GC_THRESHOLD)  # as the command does
    rows = list(map(_trace, range(SEEDS)))
    gc.set_threshold(*usual)  # later topics run in this process
    header = ["Seed", "Process", "In batches of eight or more", "Islands", "Pushovers", "Speed-up, computed"]
    return f"""## On eight cores

Shares of the processor time of a 12-story search, traced on one worker that is given the tasks of eight. The target for
batches of eight or more is 85%. A cold process loads PyTorch and the compiled code during its search. The speed-up is
**computed, not measured**: each batch's tasks are dealt to eight cores, and all else is counted as serial.

{markdown(header, rows)}
"""
