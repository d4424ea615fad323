"""Making a training set: sampling designs, and pushing them on the workers."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from frames.io.frame_schema import Costs
from frames.model.frame import Design, Frame
from opensees_models.analyses import as_outcome, push_work, runs_per_design, start_workers
from opensees_models.workers import Workers
from optimize.frame.problem import Problem
from optimize.training.metropolis import REFIT_POINTS, Sampler
from sections.errors import InputError
from sections.members import Rates
from surrogate.sets.evaluation import Evaluation, Store

if TYPE_CHECKING:
    from surrogate.one_shot.drift_network import DriftNetwork

SAMPLINGS = ("limits", "whole")
PAPER_SAMPLES = 1000
KIND = "coarse"


def make_training_set(
    frame: Frame,
    samples: int,
    workers: Workers,
    sampling: str = "limits",
    seed: int = 0,
    store: Store | None = None,
    progress: Callable[[int], None] = lambda done: None,
    most_new: int | None = None,
) -> list[Evaluation]:
    """Give the pushovers of distinct designs that pass the code checks; fewer than `samples` if no more are found.

    A seed gives one sequence, whatever the workers, and a smaller set is the start of a larger one. `store` gets each
    pushover as it ends, and those that it has are not run again. Beyond `most_new` pushovers, designs are left out.
    """
    if sampling not in SAMPLINGS:
        raise InputError(f"The sampling is {sampling!r}. Use one of: {', '.join(SAMPLINGS)}.")
    start_workers(frame, workers, samples)
    usual = Costs()  # so that a set can be extended after the frame's prices have changed
    problem = Problem(replace(frame, prices=Rates(usual.concrete_per_m3, usual.steel_per_kg, usual.formwork_per_m2)))
    sampler = Sampler(problem, np.random.default_rng(seed), near_limits=sampling == "limits")
    designs, new = enumerate(sampler), itertools.count()
    done: dict[int, Evaluation] = {}
    refits = [refit for refit in REFIT_POINTS if refit < samples and sampling == "limits"]
    for start, end in itertools.pairwise([0, *refits, samples]):
        if start:
            sampler.learn([done[position] for position in sorted(done)])
        wanted = (
            (position, design)
            for position, design in itertools.islice(designs, end - start)
            if most_new is None or (store and store.find(design, KIND)) or next(new) < most_new
        )
        for position, evaluation in push_as_they_end(frame, wanted, workers, store):
            done[position] = evaluation
            progress(len(done))
    return [done[position] for position in sorted(done)]


def push_as_they_end(
    frame: Frame, designs: Iterable[tuple[int, Design]], workers: Workers, store: Store | None
) -> Iterator[tuple[int, Evaluation]]:
    """Out of order, so that a pushover that hangs does not keep the later ones from being stored."""
    found: list[tuple[int, Evaluation]] = []
    sent: list[tuple[int, Design]] = []

    def unstored() -> Iterator[Design]:
        for position, design in designs:
            if store and (outcome := store.find(design, KIND)):
                found.append((position, Evaluation(design, KIND, outcome)))
            else:
                sent.append((position, design))
                yield design

    for number, result in workers.completed(*push_work(frame, unstored(), KIND, workers)):
        position, design = sent[number]
        evaluation = Evaluation(design, KIND, as_outcome(frame, result))
        if store:
            store.add(evaluation)
        yield from (*found, (position, evaluation))
        found.clear()
    yield from found


class TrainedModel(NamedTuple):
    model: "DriftNetwork"
    pushovers: int
    """How many pushovers its training set took."""


def train_from_seed(
    frame: Frame,
    workers: Workers,
    seed: int = 0,
    samples: int = PAPER_SAMPLES,
    sampling: str = "whole",
    inputs: str = "sections",
    store: Store | None = None,
    progress: Callable[[int], None] = lambda done: None,
) -> TrainedModel:
    """Make a training set for a frame, and give a network trained on it. By default they are the paper's."""
    evaluations = make_training_set(frame, samples, workers, sampling, seed, store, progress)
    from surrogate.one_shot.training import train_network  # loads torch

    training = train_network(frame, evaluations, inputs, seed=seed, baselines=False)
    return TrainedModel(training.model, len(evaluations) * runs_per_design(frame))
