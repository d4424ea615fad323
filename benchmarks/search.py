"""The default search on the paper's frames and taller ones: its cost against the best known, its time and memory."""

import contextlib
import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from benchmarks.common import REFERENCE, best_known, markdown, over
from frames.io.frame_file import read_frame

SEEDS = {"3-story": 5, "6-story": 5, "12-story": 3, str(REFERENCE / "20-story.toml"): 2}


class Measured(NamedTuple):
    cost: float
    """Infinite if no design was found."""
    compiled_pushovers: int
    pushovers: int
    seconds: float
    memory_gb: float


def _memory_gb(process: psutil.Process) -> float:
    with contextlib.suppress(psutil.Error):
        return sum(each.memory_info().rss for each in (process, *process.children(recursive=True))) / 1e9
    return 0.0


def optimize(source: str, seed: int, folder: Path) -> Measured:
    """Run the whole command in a process of its own."""
    command = [sys.executable, "-m", "rcopt", "optimize", source, f"--seed={seed}", "--jobs=2", f"--out={folder}"]
    started_s, peak_gb = time.perf_counter(), 0.0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak_gb = max(peak_gb, _memory_gb(process))
            time.sleep(0.2)
    seconds, result = time.perf_counter() - started_s, json.loads((folder / "result.json").read_bytes())
    cost = result["cost"] if result["feasible"] else np.inf
    return Measured(cost, result["compiled_pushovers"], result["pushovers"], seconds, peak_gb)


def _row(source: str, seeds: int) -> list[object]:
    frame = read_frame(source)
    known = best_known(frame)
    with tempfile.TemporaryDirectory() as scratch:
        runs = [optimize(source, seed, Path(scratch, str(seed))) for seed in range(seeds)]
        costs, compiled, in_opensees, seconds, memory_gb = np.array(runs).T
        if costs.min() < known - 0.01:  # keep a new best design, for tests/reference
            Path("runs").mkdir(exist_ok=True)
            shutil.copy(Path(scratch, str(costs.argmin()), "design.toml"), f"runs/{frame.name}.found.design.toml")
            known = costs.min()
    excess = over(np.median(costs), known), over(costs.max(), known)
    work = f"{np.median(compiled):,.0f} + {np.median(in_opensees):.0f}", f"{seconds.mean():.0f}", f"{memory_gb[0]:.2f}"
    return [frame.name, len(frame.groups), seeds, f"${known:,.2f}", *excess, *work]


def run() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        optimize(next(iter(SEEDS)), 0, Path(scratch, "compiling"))
    header = "Frame", "Groups", "Seeds", "Best known", "Median", "Worst", "Pushovers", "Seconds", "Memory, GB"
    return f"""## The search

The source paper's frames and taller ones, under basic detailing. Each run is `rcopt optimize --jobs 2`, from its
start to its report. Verified costs are given over the best design known from any source (`tests/reference`).
Pushovers are medians, given as compiled + OpenSees. Seconds are means. Memory is the first seed's peak resident size,
summed over all its processes.

{markdown(header, [_row(source, seeds) for source, seeds in SEEDS.items()])}
"""
