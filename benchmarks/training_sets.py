"""How a training set scales with workers and with its size, and how well a network learns it near the limits."""

import contextlib
import statistics
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from experiments.training_set_file import fill_training_set
from frames.io.frame_file import read_frame
from opensees_models.workers import open_workers
from optimize.training.metropolis import CHAINS
from optimize.training.training_set import PAPER_SAMPLES, make_training_set
from surrogate.nearness import is_near_limits
from surrogate.one_shot.training import train_network
from surrogate.sets.evaluation import Evaluation

SMALL, LARGE = 1000, 10_000
OTHERS = 250
_LOOK_EVERY = 100


class Made(NamedTuple):
    evaluations: list[Evaluation]
    seconds: float
    worker_mb: list[float]
    """The largest worker's resident memory, after every hundred pushovers."""


def make(frame_name: str, samples: int, jobs: int, sampling: str) -> Made:
    worker_mb = []

    def look(done: int) -> None:
        if done % _LOOK_EVERY == 0:
            with contextlib.suppress(psutil.NoSuchProcess):
                worker_mb.append(max(child.memory_info().rss for child in psutil.Process().children()) / 1e6)

    started_s = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder, open_workers(jobs) as workers:
        path, frame = Path(folder) / "set.h5", read_frame(frame_name)
        evaluations, _ = fill_training_set(path, frame, samples, workers, sampling, progress=look)
    return Made(evaluations, time.perf_counter() - started_s, worker_mb)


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
    make("2-story", 10, 1, "limits")  # compiles
    one, two = (make("3-story", PAPER_SAMPLES, jobs, "limits") for jobs in (1, 2))
    small, large = (make("2-story", samples, 2, "whole") for samples in (SMALL, LARGE))
    fifth = len(large.worker_mb) // 5
    first_mb, last_mb = max(large.worker_mb[:fifth]), max(large.worker_mb[-fifth:])
    speed_up, growth = one.seconds / two.seconds, large.seconds / small.seconds
    return "\n".join(
        [
            "## Training sets",
            "",
            "Times are of whole sets, with sampling, the workers' start and storage. Workers are compared on "
            f"{PAPER_SAMPLES:,} designs of the 3-story frame near the limits. Sizes are compared with two workers on "
            "the whole space of the 2-story frame, and memory is the peak of a worker in the last fifth of the large "
            f"set over that in its first fifth. Networks have physical inputs and 13 neurons; of {PAPER_SAMPLES:,} "
            "designs sampled near the limits they learn four fifths. MAPE is over the three levels and the test "
            "designs whose worst ratio is 0.8 to 1.2: the mean and range of three random splits. Samples of "
            f"one chain resemble each other, so the networks are also tested on {OTHERS} designs of another seed.",
            "",
            "| Figure | Measured |",
            "|---|---|",
            f"| Speed of two workers over one | {speed_up:.2f} |",
            f"| Time of {LARGE:,} pushovers over {SMALL:,} | {growth:.1f} |",
            f"| Worker memory, late over early | {last_mb / first_mb:.3f} ({last_mb:.0f} MB) |",
            accuracy_rows("3-story", two.evaluations),
            accuracy_rows("6-story", make("6-story", PAPER_SAMPLES, 2, "limits").evaluations),
            "",
        ]
    )
