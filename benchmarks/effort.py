"""What more effort buys on the frame where seeds differ most."""

import numpy as np

from benchmarks.common import REFERENCE, best_known, markdown, over
from frames.io.frame_file import read_frame
from opensees_models.workers import open_workers
from optimize.frame.effort import DEFAULT_EFFORT, EFFORTS
from optimize.search import SearchSettings, find_design

SEEDS = 3


def run() -> str:
    frame = read_frame(REFERENCE / "20-story.toml")
    with open_workers(2) as workers:
        find_design(frame, SearchSettings(effort="quick", budget=150), workers)  # compiles, and loads PyTorch
        by_seed = [
            {effort: find_design(frame, SearchSettings(seed=seed, effort=effort), workers) for effort in EFFORTS}
            for seed in range(SEEDS)
        ]
    known, usual_s = best_known(frame), sum(by_effort[DEFAULT_EFFORT].seconds for by_effort in by_seed)
    rows = []
    for effort in EFFORTS:
        results = [by_effort[effort] for by_effort in by_seed]
        costs = [result.cost if result.feasible else np.inf for result in results]
        pushovers = np.median([result.compiled_pushovers for result in results])
        time_ratio = sum(result.seconds for result in results) / usual_s
        median, worst = over(np.median(costs), known), over(max(costs), known)
        rows.append([effort, median, worst, f"{pushovers:g}", f"{time_ratio:.2f}"])
    return f"""## Effort

The 20-story frame, with {SEEDS} seeds on two workers. Costs are verified, and are given over the best known.
Pushovers are medians, of the compiled solver. Time is the search's alone,
over that of `{DEFAULT_EFFORT}` in the same run.

{markdown(["`--effort`", "Median", "Worst", "Pushovers", "Time"], rows)}
"""
