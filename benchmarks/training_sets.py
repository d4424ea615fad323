"""How a training set scales with workers, and how well a network learns it near the limits."""

import statistics
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from experiments.training_set_file import fill_training_set
from frames.io.frame_file import read_frame
from opensees_models.workers import open_workers
from optimize.training.metropolis import CHAINS
from optimize.training.training_set import PAPER_SAMPLES, make_training_set
from surrogate.nearness import is_near_limits
from surrogate.one_shot.training import train_network
from surrogate.sets.evaluation import Evaluation

OTHERS = 250


class Made(NamedTuple):
    evaluations: list[Evaluation]
    seconds: float


def make(frame_name: str, samples: int, jobs: int) -> Made:
    started_s = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder, open_workers(jobs) as workers:
        evaluations, _ = fill_training_set(Path(folder) / "set.h5", read_frame(frame_name), samples, workers, "limits")
    return Made(evaluations, time.perf_counter() - started_s)


def accuracy_rows(frame_name: str, evaluations: list[Evaluation]) -> str:
    frame = read_frame(frame_name)
    trainings = [train_network(frame, evaluations, seed=seed, baselines=False) for seed in range(3)]
    errors = [training.mape(near_limits=True) or float("nan") for training in trainings]
    measured = f"{statistics.mean(errors):.2f}% ({min(errors):.2f} to {max(errors):.2f})"
    with open_workers(2) as workers:
        others = make_training_set(frame, CHAINS + OTHERS, workers, seed=1)[CHAINS:]
    others = [other for other in others if is_near_limits(other.outcome, frame)]
    found = np.array([other.outcome.drifts.max(axis=1) for other in others])
    designs = [other.design for other in others]
    predicted = np.array([training.model.predict_drifts(designs) for training in trainings])
    return (
        f"| Held-out MAPE near the limits, {frame_name} | {measured} |\n"
        f"| The same on another seed's designs | {np.abs(predicted / found - 1).mean():.2%} |"
    )


def run() -> str:
    make("2-story", 10, 1)  # compiles
    one, two = (make("3-story", PAPER_SAMPLES, jobs) for jobs in (1, 2))
    return f"""## Training sets

A set of {PAPER_SAMPLES:,} designs of the 3-story frame, sampled near the limits and pushed in OpenSees. The default
network learns four fifths of it. MAPE is over the three levels and the test designs whose worst ratio is 0.8 to 1.2:
the mean and range of three splits. Samples of one chain resemble each other, so it is also tested on {OTHERS} designs
of another seed.

| Figure | Measured |
| --- | --- |
| Seconds with one worker, and with two | {one.seconds:.0f}, {two.seconds:.0f} |
{accuracy_rows("3-story", two.evaluations)}
"""
