"""The whole command on a 20-story frame, and how its time grows with height."""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.common import REFERENCE, best_known, markdown, over
from frames.io.frame_file import read_frame

TALL = str(REFERENCE / "20-story.toml")


def _memory_gb(process: psutil.Process) -> float:
    total = 0
    with contextlib.suppress(psutil.Error):
        for member in (process, *process.children(recursive=True)):
            total += member.memory_info().rss
    return total / 1e9


def _optimize(source: str, seed: int) -> list[object]:
    frame = read_frame(source)
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-m",
            "rcopt",
            "optimize",
            source,
            "--seed",
            str(seed),
            "--jobs",
            "2",
            "--out",
            folder,
        ]
        started_s, peak_gb = time.perf_counter(), 0.0
        with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                peak_gb = max(peak_gb, _memory_gb(process))
                time.sleep(0.2)
        seconds, result = time.perf_counter() - started_s, json.loads(Path(folder, "result.json").read_bytes())
        cost = result["cost"] if result["feasible"] else float("inf")
    figures = f"${cost:,.2f}", over(cost, best_known(frame)), result["pushovers"], f"{seconds:.0f}", f"{peak_gb:.2f}"
    return [frame.name, len(frame.groups), seed, *figures]


def run() -> str:
    _optimize("2-story", 0)  # compiles
    rows = [_optimize(source, 0) for source in ("2-story", "6-story", "12-story", TALL)]
    header = ["Frame", "Groups", "Seed", "Verified cost", "Over the best known", "Pushovers", "Seconds", "Memory, GB"]
    return f"""## From 2 to 20 stories

`rcopt optimize --jobs 2`, from its start to its report. Memory is the peak resident size, summed over all its
processes. The target for 20 stories and 5 bays: within 600 s and 2 GB.

{markdown(header, rows)}
"""
