"""Whether the search finds a verified design for ordinary frames, and whether its seeds agree."""

from collections.abc import Callable, Sequence

import numpy as np

from benchmarks.common import markdown, over, searches
from benchmarks.random_frames import european_frame, ordinary_frame
from frames.model.frame import Frame
from optimize.search import DEFAULT_ALGORITHM

FRAMES, SEEDS = 20, 5
FIRST_UNSEEN = 22000
UNSEEN_STORIES = 2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10


def _american_frame(number: int, stories: int, leaning: bool, setback: bool) -> Frame:
    return ordinary_frame(number, stories, leaning, special=number % 5 != 2, setback=setback)


def _survey(draw: Callable[[int, int, bool, bool], Frame]) -> list[Frame]:
    """Draw frames of 1 to 12 stories. Every second has a leaning load, and every third a setback."""
    return [
        draw(number, 1 + round(11 * number / (FRAMES - 1)), number % 2 == 1, number % 3 == 1)
        for number in range(FRAMES)
    ]


def _row(label: str, frames: Sequence[Frame], seeds: int) -> list[object]:
    outcomes = [run.outcome for run in searches(frames, [DEFAULT_ALGORITHM], range(seeds))]
    costs = np.reshape([outcome.cost or np.inf for outcome in outcomes], (len(frames), seeds))
    pushovers = np.median(np.reshape([outcome.effort or 0 for outcome in outcomes], costs.shape), axis=1)
    spread = over((costs.max(axis=1) / costs.min(axis=1)).max(), 1) if seeds > 1 else ""
    verified = f"{np.isfinite(costs).all(axis=1).sum()} of {len(frames)}"
    return [label, seeds, verified, spread, f"{np.median(pushovers):.0f}", f"{pushovers.max():.0f}"]


def run() -> str:
    european = _survey(european_frame)
    unseen = [
        ordinary_frame(FIRST_UNSEEN + number, stories, leaning=number % 2 == 0, setback=number % 3 == 0)
        for number, stories in enumerate(UNSEEN_STORIES)
    ]
    rows = [
        _row("ACI 318-19, 1 to 12 stories", _survey(_american_frame), 1),
        _row("Eurocodes, 1 to 12 stories", european, 1),
        _row("ACI 318-19, 2 to 10 stories, unseen", unseen, SEEDS),
    ]
    header = "Frames", "Seeds", "With a verified design", "Worst seed over best", "Pushovers: median", "Most"
    return f"""## Ordinary frames

Seeded random frames (`benchmarks/random_frames.py`), with and without leaning loads, slabs and setbacks, searched with
`--pushover-only`. The unseen frames played no part in developing the search.

{markdown(header, rows)}
"""
