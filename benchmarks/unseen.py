"""The search on frames that played no part in its development."""

import numpy as np

from benchmarks.common import markdown, over, searches
from benchmarks.random_frames import ordinary_frame
from optimize.search import DEFAULT_ALGORITHM

FIRST_FRAME, SEEDS = 22000, 5
STORIES = 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10


def run() -> str:
    rows, gaps = [], []
    for number, stories in enumerate(STORIES):
        frame = ordinary_frame(FIRST_FRAME + number, stories, leaning=number % 2 == 0, setback=number % 3 == 0)
        outcomes = [run.outcome for run in searches([frame], [DEFAULT_ALGORITHM], range(SEEDS))]
        costs = np.array([outcome.cost or np.inf for outcome in outcomes])
        gaps.append(costs.max() / costs.min() - 1)
        kind = ["leaning"] * (number % 2 == 0) + ["setback"] * (number % 3 == 0)
        work = np.median([(outcome.pushovers or 0, outcome.seconds or 0) for outcome in outcomes], axis=0)
        found = f"${costs.min():,.0f}", (costs < costs.min() + 0.005).sum(), over(costs.max(), costs.min())
        rows.append([stories, len(frame.groups), ", ".join(kind), *found, *(f"{figure:.0f}" for figure in work)])
        print(rows[-1], flush=True)
    close, agreed = sum(gap <= 0.005 for gap in gaps), sum(gap < 1e-7 for gap in gaps)
    header = ["Stories", "Groups", "With", "Best", "Seeds that found it", "Worst", "Pushovers", "Seconds"]
    return f"""## Unseen frames

Random special frames under ACI 318-19, drawn after the search was finished, with {SEEDS} seeds each and one core a run.
Pushovers and seconds are medians. The worst seed is within 0.5% of the best in {close} of {len(gaps)} frames
(target: all), and all seeds agree in {agreed} (target: 9).

{markdown(header, rows)}
"""
