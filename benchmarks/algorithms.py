"""Every algorithm with the adaptive evaluator."""

from collections.abc import Sequence

import numpy as np

from benchmarks.common import best_known, markdown, over, searches
from experiments.studies.comparison import compare_runs, median
from experiments.studies.runs import RunLimits
from frames.io.frame_file import read_frame
from optimize.algorithms import ALGORITHMS

SEEDS = 7
FRAMES = "3-story", "6-story"


def comparison_text(names: Sequence[str], seeds: int, limits: RunLimits) -> str:
    frames = list(map(read_frame, names))
    comparisons = compare_runs(frames, searches(frames, list(ALGORITHMS), range(seeds), limits))
    rows = [
        [
            comparison.problem.name,
            entry.label,
            *(
                over(statistic(entry.costs), best_known(comparison.problem))
                for statistic in (np.min, np.median, np.max)
            ),
            f"{median(run.outcome.effort for run in entry.runs):g}",
        ]
        for comparison in comparisons
        for entry in comparison.entries
    ]
    verdicts = "\n".join(f"- {comparison.problem.name}: {comparison.verdict}" for comparison in comparisons)
    return f"{markdown(['Frame', 'Algorithm', 'Best', 'Median', 'Worst', 'Pushovers, median'], rows)}\n\n{verdicts}"


def run() -> str:
    return f"""## The algorithms

As `rcopt compare {" ".join(FRAMES)} --runs {SEEDS}`: the adaptive evaluator, with equal limits. Costs are over the best
known, best mean rank first.

{comparison_text(FRAMES, SEEDS, RunLimits())}
"""
